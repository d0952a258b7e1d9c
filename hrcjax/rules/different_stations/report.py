"""Show in the reports that some tasks must be at different stations."""

from collections.abc import Iterator

from hrcjax.model.problem import Problem
from hrcjax.report.hooks import ReportHooks
from hrcjax.text import counted


def limits(problem: Problem) -> Iterator[str]:
    if problem.different_stations:
        yield f"{counted(len(problem.different_stations), 'group')} of tasks kept apart"


HOOKS = ReportHooks(limits=limits)
