"""Show in the reports that neighbouring stations must have different kinds of crew."""

from collections.abc import Iterator

from hrcjax.model.problem import Problem
from hrcjax.report.hooks import ReportHooks


def limits(problem: Problem) -> Iterator[str]:
    if problem.line.distinct_neighbours:
        yield "different kinds of crew at neighbouring stations"


HOOKS = ReportHooks(limits=limits)
