"""Validate and verify that neighbouring stations have different kinds of crew."""

from itertools import pairwise

from hrcjax.model.problem import Problem
from hrcjax.model.rule import Rule
from hrcjax.model.solution import Solution
from hrcjax.model.validation_helpers import Faults, clashes
from hrcjax.model.verifier_helpers import Done, need


def faults(problem: Problem) -> Faults:
    if problem.line.distinct_neighbours:
        yield from clashes(problem.line, "distinct_neighbours", "single", "straight")


def check(problem: Problem, solution: Solution, done: dict[str, Done]) -> None:
    if problem.line.distinct_neighbours:
        kinds = (problem.kinds(station.operators) for station in solution.stations)
        for number, (a, b) in enumerate(pairwise(kinds), 1):
            where = f"stations {number} and {number + 1}"
            need(a != b, f"distinct_neighbours: {where} have the same kind of crew", at=(number, number + 1))


DISTINCT_NEIGHBOURS = Rule("distinct_neighbours", lambda problem: problem.line.distinct_neighbours, faults, check)
