"""What reports say of tasks that must start together."""

from collections.abc import Iterator

from hrcjax.model.problem import Problem
from hrcjax.report.hooks import ReportHooks
from hrcjax.text import counted


def limits(problem: Problem) -> Iterator[str]:
    if problem.joint:
        yield f"{counted(len(problem.joint), 'pair')} of joint tasks"


HOOKS = ReportHooks(limits=limits)
