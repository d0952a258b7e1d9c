import random
from itertools import product
from typing import Any

import numpy as np

from hrcjax.model.problem import SIDES, Problem
from hrcjax.packing.basis import Basis
from hrcjax.packing.crews import MOST_LARGE_CREWS, Crew
from hrcjax.packing.hooks import PackingHooks
from hrcjax.packing.staffing import FIRST, Lane
from hrcjax.packing.units import Extent
from hrcjax.packing.ways import NOBODY, Way
from hrckernels.rules.two_sides import TwoSides


def pack(basis: Basis) -> TwoSides:
    problem, staffing = basis.problem, basis.staffing
    least = basis.least_by_job([way.duration if way else 0 for way in staffing.ways])
    operators = max(1, *(len(side.operators) for crew in staffing.crews for side in crew.sides))
    work: Any = np.zeros((len(SIDES), basis.size))
    for job, tasks in enumerate(basis.jobs.tasks):
        if len(tasks) == 1 and (side := problem.tasks[tasks[0]].side):
            work[SIDES.index(side), job] = least[job] / operators
    return TwoSides(work)


def extend(problem: Problem, extent: Extent) -> Extent:
    return extent._replace(operators=len(SIDES) * extent.operators)


def paired(problem: Problem, crews: list[Crew]) -> list[Crew]:
    """Crews of one team on the left and one on the right.

    If there are too many pairs, take a random sample, and add each team alone on each side.
    """
    teams, draw = [crew.sides[0] for crew in crews], random.Random(0)
    if len(teams) ** 2 <= MOST_LARGE_CREWS:
        return list(map(Crew, product(teams, repeat=2)))
    alone = [pair for team in teams for pair in ((team, NOBODY), (NOBODY, team))]
    return list(map(Crew, sorted({*alone, *(tuple(draw.choices(teams, k=2)) for _ in range(MOST_LARGE_CREWS))})))


def allows_lane(problem: Problem, tasks: tuple[int, ...], way: Way, lane: Lane) -> bool:
    """Everyone who works on a task stands on the same side, and on the task's own side if it has one."""
    side_of = {"human": SIDES[(lane.human or FIRST).side], "robot": SIDES[(lane.robot or FIRST).side]}
    for task, mode in zip((problem.tasks[task] for task in tasks), way.modes, strict=True):
        if len({task.side, *(side_of[kind] for kind in problem.kinds(task.modes[mode].by))} - {None}) > 1:
            return False
    return True


HOOKS = PackingHooks(pack, extend=extend, crews=paired, allows_lane=allows_lane)
