"""Compute each operator's strain, and the objective `strain`."""

from collections.abc import Sequence
from decimal import Decimal

from hrcjax.model.hooks import TimetableHooks
from hrcjax.model.measure import as_decimal, as_number, mode_of
from hrcjax.model.problem import Problem
from hrcjax.model.solution import Station


def strains(problem: Problem, station: Station) -> list[float]:
    """Each operator's strain for one piece that leaves the line. A robot has no strain."""
    borne = [Decimal(0)] * len(station.operators)
    for placement in station.tasks:
        for operator in placement.by:
            if problem.resource_named[station.operators[operator]].kind == "human":
                borne[operator] += as_decimal(mode_of(problem, placement).strain or 0)
    return [as_number(each / station.copies) for each in borne]


def _highest(problem: Problem, stations: Sequence[Station]) -> dict[str, float]:
    return {"strain": max(max(strains(problem, station), default=0) for station in stations)}


HOOKS = TimetableHooks(objective=_highest)
