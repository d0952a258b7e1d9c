"""The waiting that one side of a station causes the other."""

from collections.abc import Iterator
from typing import NamedTuple

from hrcjax.model.problem import Problem
from hrcjax.model.solution import Placement, Station
from hrcjax.model.ticks import MAX_DIGITS
from hrcjax.report.hooks import ReportHooks
from hrcjax.text import counted, printable


class Wait(NamedTuple):
    """A team is free from `start`, but the task `cause` on the other side runs until `end`."""

    cause: str
    start: float
    end: float

    @property
    def duration(self) -> float:
        return round(self.end - self.start, MAX_DIGITS)


def limits(problem: Problem) -> Iterator[str]:
    if problem.line.layout == "two-sided" and (sided := sum(bool(task.side) for task in problem.tasks)):
        yield f"{counted(sided, 'task')} on a given side"


def waits(problem: Problem, station: Station) -> dict[str, Wait]:
    """By the task that is held up."""
    if not station.sides:
        return {}
    found, free = {}, [0.0] * len(station.operators)
    stands_for: dict[str, list[Placement]] = {}  # a dummy task stands for its predecessors
    for placement in sorted(station.tasks, key=lambda each: (each.start, each.end, problem.rank[each.id])):
        after = problem.tasks[problem.task_index[placement.id]].after
        befores = list(dict.fromkeys(each for id in after for each in stands_for.get(id, ())))
        stands_for[placement.id] = [placement] if placement.by else befores
        if not placement.by:
            continue
        across = [each for each in befores if station.sides[each.by[0]] != station.sides[placement.by[0]]]
        cause, ready = max(across, key=lambda each: each.end, default=None), max(free[each] for each in placement.by)
        if cause and round(cause.end - ready, MAX_DIGITS) > 0:
            found[placement.id] = Wait(printable(cause.id), ready, cause.end)
        for operator in placement.by:
            free[operator] = placement.end
    return found


HOOKS = ReportHooks(limits=limits)
