"""A line as each variant meets it, and where one overruns the cycle."""

from collections.abc import Iterator
from typing import NamedTuple

from hrcjax.model.problem import Problem
from hrcjax.report import wording
from hrcjax.report.hooks import ReportHooks
from hrcjax.report.view import LineView, StationView
from hrcjax.text import printable

MEANS = "The main timetable and its loads hold means over the variants, weighted by demand."
_MOST_VARIANTS_NAMED = 6


class VariantView(NamedTuple):
    """`share` is of the whole demand. `line` holds the variant's own timetable, at the whole line's cycle time."""

    name: str
    share: float
    line: LineView

    @property
    def highest_load(self) -> float:
        return max(station.load_per_piece for station in self.line.stations)

    @property
    def overrunning(self) -> list[StationView]:
        return [station for station in self.line.stations if station.overrun]

    @property
    def overruns(self) -> str:
        """'station 2 by 4 s, station 5 by 1.5 s'; empty if there are none."""
        return ", ".join(
            f"{wording.stations_named([station.name])} by {wording.timed(self.line.problem, station.overrun)}"
            for station in self.overrunning
        )


def limits(problem: Problem) -> Iterator[str]:
    total = sum(variant.demand for variant in problem.variants)
    shares = [f"{wording.percent(each.demand / total)} {printable(each.name)}" for each in problem.variants]
    if len(shares) > _MOST_VARIANTS_NAMED:
        yield f"the given product mix of {len(shares)} variants"
    elif shares:
        yield f"product mix {' / '.join(shares)}"
    if problem.line.drift is not None:
        yield f"drift {wording.timed(problem, problem.line.drift)}"


def variants_of(line: LineView) -> list[VariantView]:
    problem = line.problem
    total = sum(variant.demand for variant in problem.variants)
    return [
        VariantView(printable(variant.name), variant.demand / total, LineView(problem, line.solution, variant.name))
        for variant in problem.variants
    ]


def summary(problem: Problem, variants: list[VariantView]) -> str:
    late = sum(bool(variant.overrunning) for variant in variants)
    if not late:
        return "Every variant fits the cycle at every station."
    found = f"{late} of {len(variants)} variants overrun{'s' * (late == 1)} the cycle"
    if problem.line.drift is None:
        return f"{found}. Only the means are held to it; --drift limits the overrun."
    return f"{found}, within the drift of {wording.timed(problem, problem.line.drift)}."


HOOKS = ReportHooks(limits=limits)
