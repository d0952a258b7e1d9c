"""Validate and verify the restriction of a task to certain stations."""

from hrcjax.model.faults import shown
from hrcjax.model.problem import MAX_STATIONS, Problem
from hrcjax.model.rule import Rule
from hrcjax.model.solution import Solution
from hrcjax.model.validation_helpers import Faults, dummy_faults, repeat_faults, whole_faults
from hrcjax.model.verifier_helpers import Done, need


def faults(problem: Problem) -> Faults:
    for task in problem.tasks:
        yield from repeat_faults(f"Task {shown(task.id)}, stations", task.stations)
        for station in task.stations:
            yield from whole_faults(f"Task {shown(task.id)}: a station", station, 1, MAX_STATIONS)
    yield from dummy_faults(problem, "stations", {task.id for task in problem.tasks if task.stations})


def check(problem: Problem, solution: Solution, done: dict[str, Done]) -> None:
    for task in (task for task in problem.tasks if task.stations and task.id in done):
        station, allowed = done[task.id].station, ", ".join(map(str, task.stations))
        where = f"task {task.id!r} is at station {station}"
        need(station in task.stations, f"stations: {where}, but may only be at {allowed}", [task.id])


TASK_STATIONS = Rule("task_stations", lambda problem: any(task.stations for task in problem.tasks), faults, check)
