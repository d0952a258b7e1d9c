"""What reports say of tools."""

from collections.abc import Iterator

from hrcjax.model.problem import Problem
from hrcjax.report.hooks import ReportHooks
from hrcjax.text import counted


def limits(problem: Problem) -> Iterator[str]:
    if problem.tools:
        yield f"the given stock of {counted(len(problem.tools), 'tool')}"
    if problem.line.max_tools is not None:
        yield f"up to {counted(problem.line.max_tools, 'tool')} per station"
    if problem.incompatible_tools:
        yield f"{counted(len(problem.incompatible_tools), 'pair')} of incompatible tools"


HOOKS = ReportHooks(limits=limits)
