"""Show in the reports that some tasks must share a station."""

from collections.abc import Iterator

from hrcjax.model.problem import Problem
from hrcjax.report.hooks import ReportHooks
from hrcjax.text import counted


def limits(problem: Problem) -> Iterator[str]:
    if problem.same_station:
        yield f"{counted(len(problem.same_station), 'group')} of tasks kept together"


HOOKS = ReportHooks(limits=limits)
