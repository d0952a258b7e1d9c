"""What reports say of stations that are built several times."""

from collections.abc import Iterator

from hrcjax.model.problem import Problem
from hrcjax.report.hooks import ReportHooks
from hrcjax.text import counted


def limits(problem: Problem) -> Iterator[str]:
    if problem.most_copies > 1:
        allowing = sum(task.copies > 1 for task in problem.tasks)
        yield f"up to {problem.most_copies} copies of a station for {counted(allowing, 'task')}"


HOOKS = ReportHooks(limits=limits)
