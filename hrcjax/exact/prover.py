"""Run CP-SAT from the lines and bounds that a search has already found. This needs no JAX."""

import math
import threading
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from hrcjax.bounds.lower import Bounds
from hrcjax.exact.backends import Solver
from hrcjax.exact.program import TooLargeError
from hrcjax.exact.proof import Proof
from hrcjax.exact.stopping import MemoryCap, Stop
from hrcjax.model.problem import Problem
from hrcjax.model.solution import Solution


class ProverResult(NamedTuple):
    """A prover's best lines, and its lower bound on the first objective.

    If `is_proven` is set, no better line exists. If there is then no line at all, the problem is infeasible.
    """

    solutions: tuple[Solution, ...]
    lower_bound: float | None
    is_proven: bool


def prove(
    problem: Problem,
    objectives: Sequence[str],
    lines: Iterable[Solution] = (),
    lower_bounds: Mapping[str, float] | None = None,
    *,
    time_limit: float = math.inf,
    threads: int | None = None,
    memory_bytes: float = math.inf,
    stop: Stop | None = None,
) -> ProverResult:
    """Look for lines better than the verified `lines`, until it is proven that there are no more.

    `lower_bounds` are by objective, in the problem's units, and are trusted. It gives up quietly at the time limit,
    once `stop` is set, once the whole process's memory has grown by `memory_bytes`, or if the model is too large.
    """
    stop = MemoryCap(memory_bytes, stop or threading.Event())
    proof = Proof(Bounds(problem), objectives, "cumulative")
    proof.trust(lower_bounds or {})
    proof.add(lines)
    with suppress(TooLargeError):
        proof.search(Solver("cpsat", stop, threads), time_limit, stop)
    return ProverResult(proof.solutions, proof.lower_bound, proof.is_complete)
