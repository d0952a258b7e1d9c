"""Give the lower bounds each task's allowed stations, and explain conflicts with precedence."""

from hrcjax.bounds.hooks import BoundsHooks, Shape
from hrcjax.bounds.lower import Bounds
from hrcjax.bounds.wording import Proofs
from hrcjax.model.problem import MAX_STATIONS, Mode, Problem, Task


def _reasons(problem: Problem, bounds: Bounds) -> Proofs:
    load = bounds.load
    entry, exit_, _ = bounds.windows.of_tasks(load.possible, load.units(load.horizon), MAX_STATIONS)
    for i in problem.precedence_order:
        task, first = problem.tasks[i], min(entry[i], exit_[i]) + 1
        if load.mandatory[i] and first > max(task.stations, default=first):
            latest = f"Task {task.id!r} must be at station {max(task.stations)} or an earlier one"
            yield f"{latest}, but the tasks before it reach station {first}."


def _shape(problem: Problem, shape: Shape) -> Shape:
    listed = {i: task.stations for i, task in enumerate(problem.tasks) if task.stations}
    return shape._replace(station_ranges={i: (min(own) - 1, max(own) - 1) for i, own in listed.items()})


def _hindrance(problem: Problem, task: Task, mode: Mode) -> str | None:
    if task.stations and min(task.stations) > problem.most_stations:
        return f"station {min(task.stations)} or a later one, but {problem.most_stations} can be staffed"
    return None


HOOKS = BoundsHooks(
    shape=_shape,
    hindrance=_hindrance,
    reasons=_reasons,
    limits=lambda problem: ["the stations that tasks are restricted to"],
)
