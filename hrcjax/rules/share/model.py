"""Validate and verify time sharing: a station with only a robot may take time from a neighbour."""

from itertools import pairwise

from hrcjax.model.problem import Problem
from hrcjax.model.rule import Rule
from hrcjax.model.solution import Solution
from hrcjax.model.validation_helpers import Faults, amount_faults, clashes
from hrcjax.model.verifier_helpers import Done, differ, exceeds, need


def faults(problem: Problem) -> Faults:
    if wrong := list(amount_faults("share (--share)", problem.line.share)):
        yield from wrong
    elif problem.line.share:
        yield from clashes(problem.line, "share", "single", "straight")


def check(problem: Problem, solution: Solution, done: dict[str, Done]) -> None:
    share, stations = problem.line.share, solution.stations
    need(not stations[-1].shift, f"share: station {len(stations)} is the last, and cannot shift its end")
    for number, (left, right) in enumerate(pairwise(stations), 1):
        if left.shift:
            allowed = bool(share) and not exceeds(abs(left.shift), share)
            need(allowed, f"share: station {number} shifts by {left.shift}, but {share} is allowed")
            taker, where = (left, number) if left.shift > 0 else (right, number + 1)
            alone = "human" not in problem.kinds(taker.operators)
            need(
                alone,
                f"share: station {where} takes time from a neighbour, which only a robot alone may do",
                at=[where],
            )
    if share:
        given = problem.given_times
        digits = next((places for places in range(9) if all(round(t, 9) == round(t, places) for t in given)), 9)
        for time in (solution.cycle_time, *(station.shift for station in stations)):
            whole = not differ(time, round(time, digits))
            need(whole, f"share: the shift or cycle time {time} is no multiple of {10**-digits}, the problem's tick")


SHARE = Rule(
    "share",
    lambda problem: problem.line.share > 0,
    faults,
    check,
    times=lambda problem: [problem.line.share],
    needs_decimal_ticks=True,
    frees_cycle_time=True,
)
