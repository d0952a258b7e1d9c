"""Validate and verify negative zoning: no two tasks of a group share a station."""

from hrcjax.model.problem import Problem
from hrcjax.model.rule import Rule
from hrcjax.model.solution import Solution
from hrcjax.model.validation_helpers import Faults, group_faults
from hrcjax.model.verifier_helpers import Done, need


def faults(problem: Problem) -> Faults:
    return group_faults(problem, "different_stations", problem.different_stations)


def check(problem: Problem, solution: Solution, done: dict[str, Done]) -> None:
    for group in problem.different_stations:
        first_at: dict[int, str] = {}
        for b in (task for task in group if task in done):
            a = first_at.setdefault(done[b].station, b)
            need(a == b, f"different_stations: tasks {a!r} and {b!r} are both at station {done[b].station}", (a, b))


DIFFERENT_STATIONS = Rule("different_stations", lambda problem: bool(problem.different_stations), faults, check)
