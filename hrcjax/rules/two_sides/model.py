"""Validate and verify two-sided lines, where each operator stands on the left or on the right."""

from hrcjax.model.faults import shown
from hrcjax.model.problem import SIDES, Problem
from hrcjax.model.rule import Rule
from hrcjax.model.solution import Solution
from hrcjax.model.validation_helpers import Faults, clashes, excluded
from hrcjax.model.verifier_helpers import Done, need, stated_task


def faults(problem: Problem) -> Faults:
    for task in problem.tasks:
        if task.side not in (None, *SIDES):
            yield f"Task {shown(task.id)}: side must be left or right, not {shown(task.side)}."
    if problem.line.layout == "two-sided":
        yield from clashes(problem.line, "layout 'two-sided'", "parallel")
        yield from excluded("layout 'two-sided'", {"tools": problem.tools})


def check(problem: Problem, solution: Solution, done: dict[str, Done]) -> None:
    for number, station in enumerate(solution.stations, 1):
        if problem.line.layout != "two-sided":
            need(not station.sides, f"layout: station {number} needs a two-sided line for its sides")
            continue
        all_stand = len(station.sides) == len(station.operators) and all(side in SIDES for side in station.sides)
        need(all_stand, f"sides: each operator of station {number} must stand left or right")
        for placement in station.tasks:
            sides = {station.sides[operator] for operator in placement.by}
            where, side = f"task {placement.id!r} at station {number}", stated_task(problem, placement).side
            need(len(sides) <= 1, f"sides: the team of {where} stands on both sides", [placement.id])
            need(side is None or sides <= {side}, f"sides: {where} must be done from the {side}", [placement.id])


TWO_SIDES = Rule("two_sides", lambda problem: problem.line.layout == "two-sided", faults, check)
