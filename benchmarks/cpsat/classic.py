"""The textbook model: one of identical humans at each station, and an earliest and latest station for each task."""

import math
from collections.abc import Callable
from itertools import count

import numpy as np
from ortools.sat.python.cp_model import CpModel, CpSolver

import hrcjax
from benchmarks.cpsat.first_line import filled_in_order
from hrcjax.model.timetable import Plan, Step

PROBING_LEVEL = 0  # on the larger graphs, probing would take longer than the whole run


def covers(problem: hrcjax.Problem) -> bool:
    are_alike = [each.count for each in problem.resources] == [None] and problem.line.max_humans == 1
    return are_alike and all(len(task.modes) == 1 for task in problem.tasks)


def build(model: CpModel, problem: hrcjax.Problem) -> Callable[[CpSolver], list[Plan]]:
    """Fill `model`, and return a function that reads the stations from a solver."""
    tasks, stations = problem.tasks, problem.most_stations
    times = [int(problem.duration(task.modes[0])) for task in tasks]
    shortest = max(*times, math.ceil(sum(times) / stations))
    for longest in count(shortest):
        first = filled_in_order(problem, times, longest)
        if max(station for station, _ in first.values()) < stations:
            break

    cycle = model.new_int_var(shortest, longest, "cycle")
    windows = _windows(problem, times, longest)
    does = [{s: model.new_bool_var("") for s in window} for window in windows]
    station = [model.new_int_var(window[0], window[-1], "") for window in windows]
    for i, task in enumerate(tasks):
        model.add_exactly_one(does[i].values())
        model.add(station[i] == sum(s * chosen for s, chosen in does[i].items()))
        for before in task.after:
            model.add(station[problem.task_index[before]] <= station[i])
        model.add_hint(station[i], first[i][0])
        for s, chosen in does[i].items():
            model.add_hint(chosen, s == first[i][0])
    for s in range(stations):
        model.add(sum(time * own[s] for time, own in zip(times, does, strict=True) if s in own) <= cycle)
    model.add_hint(cycle, longest)
    model.minimize(cycle)

    def plans(solver: CpSolver) -> list[Plan]:
        steps: list[list[Step]] = [[] for _ in range(stations)]
        for i in problem.precedence_order:
            steps[solver.value(station[i])].append(Step(i, 0, (0,)))
        return [Plan((problem.resources[0].name,), own) for own in steps]

    return plans


def _windows(problem: hrcjax.Problem, times: list[int], cycle: int) -> list[range]:
    """The stations that leave room for all work before a task, and for all after it."""
    needs = np.eye(len(times), dtype=bool)
    for i in problem.precedence_order:
        for before in problem.tasks[i].after:
            needs[i] |= needs[problem.task_index[before]]
    heads, tails = (np.maximum(np.ceil(work / cycle), 1).astype(int) for work in (needs @ times, times @ needs))
    return [range(head - 1, problem.most_stations - tail + 1) for head, tail in zip(heads, tails, strict=True)]
