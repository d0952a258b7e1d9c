"""Explain why a joint pair cannot be done."""

from itertools import chain

import numpy as np

from hrcjax.bounds.hooks import BoundsHooks
from hrcjax.bounds.lower import Bounds
from hrcjax.bounds.wording import Proofs, named
from hrcjax.model.problem import Mode, Problem, Task


def _reasons(problem: Problem, bounds: Bounds) -> Proofs:
    load = bounds.load
    able = {kind: np.logical_or.reduceat(load.possible & (has > 0), load.first_mode) for kind, has in load.has.items()}
    for pair in problem.joint:
        a, b = (problem.task_index[task] for task in pair)
        if load.mandatory[a] and not any(able["human"][i] and able["robot"][j] for i, j in ((a, b), (b, a))):
            yield f"The joint {named(pair)} need a human for one and a robot for the other, but have no such modes."


def _hindrance(problem: Problem, task: Task, mode: Mode) -> str | None:
    is_team_in_pair = mode.by[1:] and task.id in chain(*problem.joint)
    return "a team, but a joint task is done by one operator" if is_team_in_pair else None


HOOKS = BoundsHooks(hindrance=_hindrance, reasons=_reasons)
