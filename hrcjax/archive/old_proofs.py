"""Withdraw the proofs that hrcjax 0.2 and earlier may have got wrong.

Those versions gave CP-SAT numbers that were too large, which caused false proofs. Their solutions are valid.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from hrcjax.bounds.infeasible import why_infeasible
from hrcjax.bounds.lower import lower_bound
from hrcjax.formats.document import problem_to_document
from hrcjax.model.problem import Problem
from hrcjax.model.result import Result
from hrcjax.model.ticks import MOST_TYPED_DIGITS, digits_of

_FAULTY_VERSIONS = ("0.1.", "0.2.")
_OVERFLOW = 2**31
_MOST_TASKS_PROVEN_BY_AUTO = 30  # with CP-SAT, in those versions
_NOTE = (
    "An earlier version of hrcjax made this run, and could give a false proof with numbers of so many digits. "
    "Its proof and its lower bound are withdrawn. Solve it again for a new proof."
)


def may_hold_false_proof(version: str, algorithm: str) -> bool:
    """A quick first test, which does not need to load the problem."""
    return version.startswith(_FAULTY_VERSIONS) and algorithm in ("auto", "exact")


def corrections(problem: Problem, points: Sequence[Mapping[str, float]], run: dict[str, Any]) -> dict[str, Any]:
    """New values for the fields of `run` that may be wrong. A claim that the lower bounds confirm is kept."""
    objectives = run["objectives"]
    had_solver = run["algorithm"] == "exact" or len(problem.tasks) <= _MOST_TASKS_PROVEN_BY_AUTO
    if not had_solver or _largest_old_sum(problem, objectives) < _OVERFLOW:
        return {}
    if not points and why_infeasible(problem):
        return {}
    bounds = [lower_bound(problem, name) for name in objectives]
    meets_bounds = any([point[name] for name in objectives] == bounds for point in points)
    claims_more = run["status"] in ("optimal", "infeasible") or (run["lower_bound"] or 0) > (bounds[0] or 0)
    if meets_bounds or not claims_more:
        return {}
    notes = (*run["notes"], _NOTE) if points else (_NOTE,)
    return {"status": "feasible" if points else "unknown", "lower_bound": bounds[0], "notes": notes}


def has_outdated_state(result: Result) -> bool:
    """Whether an old run's search may have stopped at a false bound, or counted thirds in other ticks than now."""
    return _NOTE in result.notes or digits_of(_amounts(problem_to_document(result.problem))) > MOST_TYPED_DIGITS


def _largest_old_sum(problem: Problem, objectives: Sequence[str]) -> float:
    """A generous estimate of the largest row of the old model, which counted 17.866666667 in steps of 10⁻⁹."""
    amounts, line = list(_amounts(problem_to_document(problem))), problem.line
    ticks = sum(amounts) * 10 ** digits_of(amounts) * problem.ticks.finer
    if {"energy", "carbon"} & {*objectives}:
        powers = [power for each in problem.resources for power in (each.power, each.idle_power)]
        ticks *= max(1, 2 * max(powers) * 10 ** digits_of(powers))
    return ticks * problem.most_stations * 2 * max(1, line.max_humans) * max(1, line.max_robots)


def _amounts(part: object) -> Iterator[float]:
    """All numbers of a document, except those that only multiply others."""
    if isinstance(part, dict):
        part = [value for key, value in part.items() if key not in ("power", "idle_power", "carbon_factor", "demand")]
    if isinstance(part, list | tuple):
        yield from (number for each in part for number in _amounts(each))
    elif isinstance(part, int | float):
        yield part
