"""List all rules that a solution breaks. `verify` stops at the first."""

from hrcjax.model.problem import Problem
from hrcjax.model.solution import Solution
from hrcjax.model.verifier_helpers import Breach, noted
from hrcjax.model.verify import verify


def breaches(problem: Problem, solution: Solution) -> list[Breach]:
    """The list is empty exactly if `verify` passes. The solution must be well formed, like those from `timetable`."""
    found: list[Breach] = []
    token = noted.set(found)
    try:
        verify(problem, solution)
    finally:
        noted.reset(token)
    return found
