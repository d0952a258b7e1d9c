from collections.abc import Iterator

from hrcjax.model.problem import MAX_COPIES, Problem
from hrcjax.workbench.hooks import LimitField, StationField, WorkbenchHooks
from hrcjax.workbench.state import Limits, Remedy


def _remedies(problem: Problem, limits: Limits) -> Iterator[Remedy]:
    takt, longest = problem.line.cycle_time, max(min(map(problem.duration, task.modes)) for task in problem.tasks)
    if takt and 1 < (copies := int(-(-longest // takt))) <= MAX_COPIES:
        yield Remedy(label=f"Build the stations of long tasks up to {copies} times", limits=limits.but(copies=copies))


HOOKS = WorkbenchHooks(
    breach_titles={"copies": "Too many copies of a station"},
    flag_words={"copies": "copies set to"},
    limit=LimitField("copies", "Copies for a long task", lambda _: True, in_file=lambda problem: problem.most_copies),
    station_field=StationField("copies", "Copies of the station", lambda task: task.copies, MAX_COPIES),
    remedies=_remedies,
)
