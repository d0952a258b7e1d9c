"""Validate and verify parallel workstations: copies of a station that take the pieces in turn."""

import math

from hrcjax.model.faults import shown
from hrcjax.model.problem import MAX_COPIES, Problem
from hrcjax.model.rule import Rule
from hrcjax.model.solution import Solution
from hrcjax.model.validation_helpers import Faults, excluded, on_dummy_faults, whole_faults
from hrcjax.model.verifier_helpers import Done, need, stated_task


def faults(problem: Problem) -> Faults:
    copied = [task for task in problem.tasks if task.copies != 1]
    for task in copied:
        yield from whole_faults(f"Task {shown(task.id)}: copies", task.copies, 1, MAX_COPIES)
        yield from on_dummy_faults(task, "copies")
    if copied:
        yield from excluded("copies", {"share": problem.line.share, "layout 'u'": problem.line.layout == "u"})


def check(problem: Problem, solution: Solution, done: dict[str, Done]) -> None:
    for number, station in enumerate(solution.stations, 1):
        most = max((stated_task(problem, placement).copies for placement in station.tasks), default=1)
        where = f"station {number} has {station.copies}"
        need(station.copies <= most, f"copies: {where}, but its tasks allow {most}", at=[number])


def _tick_parts(problem: Problem) -> int:
    """A station's load is divided by its number of copies, and the quotient must be a whole number of ticks."""
    return math.lcm(*range(1, problem.most_copies + 1))


COPIES = Rule("copies", lambda problem: problem.most_copies > 1, faults, check, tick_parts=_tick_parts)
