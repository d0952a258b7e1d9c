"""What reports say of time that stations share."""

from collections.abc import Iterator

from hrcjax.model.problem import Problem
from hrcjax.report.hooks import ReportHooks
from hrcjax.report.wording import timed


def limits(problem: Problem) -> Iterator[str]:
    if problem.line.share:
        yield f"up to {timed(problem, problem.line.share)} taken from a neighbouring station"


HOOKS = ReportHooks(limits=limits)
