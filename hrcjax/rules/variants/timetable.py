"""Compute a station's timetable for one variant of a mixed-model line."""

from dataclasses import replace
from decimal import Decimal

from hrcjax.model.hooks import TimetableHooks
from hrcjax.model.measure import as_decimal, as_number, gap_of, length, mode_of, span
from hrcjax.model.problem import Problem
from hrcjax.model.solution import Station


def on_variant(problem: Problem, station: Station, variant: str) -> Station:
    """The station's timetable for one variant: each operator keeps the order, and starts as early as possible.

    Tasks that the variant skips are left out. If it skips all of them, they are kept with no operator and no duration.
    """
    gap, parallel = gap_of(problem, station.operators), problem.line.work == "parallel"
    free, ends, previous = [Decimal(0)] * len(station.operators), dict[str, Decimal](), None
    placements = []
    for placement in sorted(station.tasks, key=lambda each: (each.start, each.end, problem.rank[each.id])):
        index = problem.task_index[placement.id]
        duration = length(problem, mode_of(problem, placement), variant)
        team = (placement.by if parallel else range(len(free))) if duration else ()
        start = max([Decimal(0), *(ends[a] for a in problem.tasks[index].after if a in ends), *(free[k] for k in team)])
        if duration and gap and previous is not None:
            start += as_decimal(gap(previous, index, False))
        ends[placement.id], previous = start + duration, index if duration else previous
        for operator in team:
            free[operator] = start + duration
        if duration:
            placements.append(replace(placement, start=as_number(start), end=as_number(start + duration)))
    lacking = (replace(placement, by=(), start=0, end=0) for placement in station.tasks)
    return replace(station, tasks=tuple(placements or lacking))


def _least_window(problem: Problem, station: Station) -> Decimal:
    """The least time that the station needs for one piece, so that no variant overruns it by more than `drift`."""
    if problem.line.drift is None:
        return Decimal(0)
    ends = (span(problem, on_variant(problem, station, variant.name)) for variant in problem.variants)
    return as_decimal(max(ends)) - as_decimal(problem.line.drift)


HOOKS = TimetableHooks(least_window=_least_window)
