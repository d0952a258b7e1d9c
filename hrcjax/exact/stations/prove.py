"""Close the gap between a lower bound and the best known value, by testing values between them for feasibility.

Each test is a beam search, which keeps only the `width` best states at each step. Cycle times are counted in grains: a
grain is the greatest common divisor of all task times.
"""

import math
import time
from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from typing import Literal, NamedTuple

from hrcjax.exact.limits import clearly_below
from hrcjax.exact.stations.coverage import covers
from hrcjax.exact.stations.serial import SerialLine
from hrcjax.model.problem import Problem
from hrcjax.model.solution import Solution
from hrcjax.model.ticks import quotient
from hrcjax.model.verifier_helpers import exceeds

# The first beam width, in states. A narrower beam would take less time than building its dynamic program.
_FIRST_WIDTH = 256
# didppy reserves a beam's memory at once, and aborts the process if it cannot.
_LAST_WIDTH = 2**20
# Demands with many digits give more ticks than a float can hold. That error must not round a bound up by a grain.
_FLOAT_NOISE = Fraction(1, 2**51)


class ProofProgress(NamedTuple):
    """What is known so far. `solution` is the best line found here, and None while none beats the known value.

    `optimal` says that no line is better than `solution`, or than the known value if there is no solution.
    """

    status: Literal["open", "optimal", "infeasible"]
    lower_bound: float | None
    solution: Solution | None


def prove_by_stations(
    problem: Problem, objective: str, best_known: float | None, lower_bound: float | None, seconds: float
) -> Iterator[ProofProgress]:
    """Yield each better line, each higher bound, and finally the proof. If the prover gives up, the iterator ends.

    `best_known` must be the value of a valid line, and `lower_bound` a valid bound; either may be None.
    """
    from hrcjax.exact.stations.trial import WIDENING, FeasibilityTest, NoLine, time_unit  # `covers` needs no didppy

    if not covers(problem, (objective,)):
        raise ValueError("The proof by stations does not model this problem; ask `covers` first.")
    deadline, line = time.monotonic() + seconds, SerialLine(problem)
    by_cycle = objective == "cycle_time"
    per_unit, grain = (problem.ticks.per_unit, line.grain) if by_cycle else (1, 1)

    def grains(value: float) -> int:
        return math.ceil(round(Fraction(value) * per_unit) * (1 - _FLOAT_NOISE) / grain)

    @lru_cache(maxsize=2)
    def trial(value: int) -> FeasibilityTest:
        return (
            FeasibilityTest(line, value, problem.most_stations)
            if by_cycle
            else FeasibilityTest(line, line.longest_cycle, value)
        )

    def highest_open() -> int:
        """The highest value that would improve on `high`. With rounded times it must be clearly below `high`."""
        is_rounded = by_cycle and high <= worst and time_unit(high, problem.most_stations) > 1
        return clearly_below(high - 1) if is_rounded else high - 1

    def progress() -> ProofProgress:
        if min(low, high) > worst:
            return ProofProgress("infeasible", None, None)
        is_open = low <= highest_open()
        bound = quotient((low if is_open else high) * grain, per_unit)
        return ProofProgress("open" if is_open else "optimal", bound, best)

    # No line is below `low`. A line with the value `high` is known, unless `high` is above `worst`.
    worst = line.longest_cycle if by_cycle else problem.most_stations
    low, high = grains(lower_bound or 0), worst + 1 if best_known is None else grains(best_known)
    best: Solution | None = None
    width, halving = _FIRST_WIDTH, best_known is None
    if low > highest_open():
        yield progress()
    while low <= highest_open() and width <= _LAST_WIDTH and time.monotonic() < deadline:
        # The known value is usually optimal, so the test just below it comes first and gets the widest beam. Between
        # two such tests, the gap is bisected for as long as a narrower beam can decide.
        value = (low + highest_open()) // 2 if halving else highest_open()
        decisive = value == highest_open()
        answer = trial(value).search(width if decisive else width // WIDENING, deadline)
        if isinstance(answer, Solution):
            found, takt = grains(getattr(answer, objective)), problem.line.cycle_time or math.inf
            if found >= high or exceeds(answer.cycle_time, takt):  # the line fits only with rounded times
                return
            best, high = answer, found
        elif answer is NoLine.IMPOSSIBLE:
            low = value + 1
        elif answer is NoLine.OUT_OF_REACH:
            return
        else:
            width, halving = width * WIDENING if decisive else width, decisive
            continue
        halving = True
        yield progress()
