"""Validate and verify positive zoning: the tasks of a group share a station."""

from itertools import pairwise

from hrcjax.model.problem import Problem
from hrcjax.model.rule import Rule
from hrcjax.model.solution import Solution
from hrcjax.model.validation_helpers import Faults, group_faults
from hrcjax.model.verifier_helpers import Done, need


def faults(problem: Problem) -> Faults:
    return group_faults(problem, "same_station", problem.same_station)


def check(problem: Problem, solution: Solution, done: dict[str, Done]) -> None:
    for group in problem.same_station:
        for a, b in pairwise(task for task in group if task in done):
            places = f"{a!r} is at station {done[a].station} and task {b!r} at station {done[b].station}"
            need(done[a].station == done[b].station, f"same_station: task {places}", (a, b))


SAME_STATION = Rule(
    "same_station",
    lambda problem: bool(problem.same_station),
    faults,
    check,
    at_one_station=lambda problem: problem.same_station,
)
