"""What reports say of machines."""

from collections.abc import Iterator

from hrcjax.model.problem import Problem
from hrcjax.report.hooks import ReportHooks
from hrcjax.text import counted


def limits(problem: Problem) -> Iterator[str]:
    if problem.line.max_machines is not None:
        yield f"up to {counted(problem.line.max_machines, 'kind')} of machine per station"


HOOKS = ReportHooks(limits=limits)
