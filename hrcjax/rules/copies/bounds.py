"""Allow for parallel workstations in the lower bounds, and suggest `--copies` for tasks above the takt time."""

from collections.abc import Sequence

from hrcjax.bounds.hooks import BoundsHooks, TooLong
from hrcjax.bounds.relaxation.workload import hindrance
from hrcjax.model.problem import MAX_COPIES, Mode, Problem, Task


def _advice(problem: Problem, stuck: Sequence[Task]) -> str:
    """A sentence to add if `--copies` would make room for all these tasks, which no station can do now."""
    line, ticks = problem.line, problem.ticks
    if line.cycle_time is None or line.share or line.layout == "u":
        return ""
    takt, copies = ticks.of(line.cycle_time), 0
    for task in stuck:
        usable = [ticks.duration(mode) for mode in task.modes if not hindrance(problem, task, mode)]
        if not usable or min(map(ticks.duration, task.modes)) <= takt:
            return ""
        copies = max(copies, -(-min(usable) // takt))
    if not problem.most_copies < copies <= min(MAX_COPIES, line.stations or MAX_COPIES):
        return ""
    return f" With --copies {copies}, a long task's station may be built {copies} times, and the copies take turns."


def _too_long(problem: Problem, fastest: Mode, parts: TooLong) -> TooLong:
    return parts._replace(limit=f"{problem.most_copies} copies of a station have at {parts.limit}")


HOOKS = BoundsHooks(
    shape=lambda problem, shape: shape._replace(cycles=problem.most_copies), too_long=_too_long, advice=_advice
)
