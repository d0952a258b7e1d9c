"""What reports say of strain."""

from collections.abc import Iterator

from hrcjax.model.problem import Problem
from hrcjax.report.hooks import ReportHooks
from hrcjax.text import number


def limits(problem: Problem) -> Iterator[str]:
    if problem.line.max_strain is not None:
        yield f"strain up to {number(problem.line.max_strain)}"


HOOKS = ReportHooks(limits=limits)
