"""Validate and verify ergonomic strain, as a limit for each human and as an objective."""

import math

from hrcjax.model.faults import shown
from hrcjax.model.problem import Problem
from hrcjax.model.rule import Rule, RuleObjective
from hrcjax.model.solution import Solution, Station
from hrcjax.model.validation_helpers import Faults, amount_faults
from hrcjax.model.verifier_helpers import Done, exceeds, need, stated_mode


def faults(problem: Problem) -> Faults:
    for task in problem.tasks:
        for mode in task.modes:
            if mode.strain is not None:
                yield from amount_faults(f"Task {shown(task.id)}: strain", mode.strain)
    if problem.line.max_strain is not None:
        yield from amount_faults("max_strain (--max-strain)", problem.line.max_strain)
        if not problem.has_strain:
            yield "max_strain (--max-strain) needs a strain for some task, and this problem has none."


def check(problem: Problem, solution: Solution, done: dict[str, Done]) -> None:
    if (most := problem.line.max_strain) is not None:
        for number, station in enumerate(solution.stations, 1):
            borne = _highest_at(problem, station)
            who = f"a human at station {number}"
            need(not exceeds(borne, most), f"max_strain: {who} bears {borne:.15g}, above {most}", at=[number])


def _highest_at(problem: Problem, station: Station) -> float:
    """The strain of the station's most strained human."""
    humans = (k for k, name in enumerate(station.operators) if problem.kinds([name]) == ["human"])
    points = [(each.by, stated_mode(problem, each).strain or 0) for each in station.tasks]
    return (
        max((math.fsum(own for team, own in points if human in team) for human in humans), default=0) / station.copies
    )


def _highest(problem: Problem, solution: Solution) -> float:
    return max(_highest_at(problem, station) for station in solution.stations)


_OBJECTIVE = RuleObjective("strain", "a strain for some task", _highest)
STRAIN = Rule("strain", lambda problem: problem.has_strain, faults, check, _OBJECTIVE)
