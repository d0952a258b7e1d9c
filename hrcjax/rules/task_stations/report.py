"""Count for the reports the tasks that are allowed at one station (pinned), or at only some stations."""

from collections.abc import Iterator

from hrcjax.model.problem import Problem
from hrcjax.report.hooks import ReportHooks
from hrcjax.text import counted


def limits(problem: Problem) -> Iterator[str]:
    if pinned := sum(len(task.stations) == 1 for task in problem.tasks):
        yield counted(pinned, "pinned task")
    if restricted := sum(len(task.stations) > 1 for task in problem.tasks):
        yield f"{counted(restricted, 'task')} allowed only at some stations"


HOOKS = ReportHooks(limits=limits)
