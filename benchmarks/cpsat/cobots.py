"""A human at every station, and cobots of one type: an optional interval for each task, station and mode."""

import math
from collections.abc import Callable

from ortools.sat.python.cp_model import CpModel, CpSolver, IntVar

import hrcjax
from benchmarks.cpsat.first_line import filled_in_order
from hrcjax.model.timetable import Plan, Step

PROBING_LEVEL = 0  # at 100 tasks, probing alone would take longer than the whole run


def covers(problem: hrcjax.Problem) -> bool:
    return problem.line.work == "parallel" and [each.kind for each in problem.resources] == ["human", "robot"]


def build(model: CpModel, problem: hrcjax.Problem) -> Callable[[CpSolver], list[Plan]]:
    """Fill `model`, and return a function that reads the stations from a solver."""
    tasks, stations = problem.tasks, range(problem.most_stations)
    crew = tuple(resource.name for resource in problem.resources)
    times = [[int(problem.duration(mode)) for mode in task.modes] for task in tasks]
    # Filling the stations in any order that respects precedence stays below this.
    horizon = math.ceil(sum(own[0] for own in times) / len(stations)) + max(own[0] for own in times)

    cycle = model.new_int_var(max(map(min, times)), horizon, "cycle")
    start, end = ([model.new_int_var(0, horizon, "") for _ in tasks] for _ in range(2))
    station = [model.new_int_var(0, stations[-1], "") for _ in tasks]
    has_robot = [model.new_bool_var("") for _ in stations]
    if (robots := problem.resources[1].count) is not None:
        model.add(sum(has_robot) <= robots)

    does: dict[tuple[int, int, int], IntVar] = {}
    busy: dict[tuple[int, str], list] = {(s, name): [] for s in stations for name in crew}
    for i, task in enumerate(tasks):
        own = {(i, s, m): model.new_bool_var("") for s in stations for m in range(len(task.modes))}
        model.add_exactly_one(own.values())
        model.add(station[i] == sum(s * chosen for (_, s, _), chosen in own.items()))
        model.add(end[i] == start[i] + sum(times[i][m] * chosen for (_, _, m), chosen in own.items()))
        model.add(end[i] <= cycle)
        for (_, s, m), chosen in own.items():
            interval = model.new_optional_fixed_size_interval_var(start[i], times[i][m], chosen, "")
            for name in task.modes[m].by:
                busy[s, name].append((interval, times[i][m] * chosen))
            if crew[1] in task.modes[m].by:
                model.add_implication(chosen, has_robot[s])
        does |= own
    for work in busy.values():
        model.add_no_overlap(interval for interval, _ in work)
        model.add(sum(time for _, time in work) <= cycle)  # implied, but it gives the linear relaxation its bound
    for i, j in problem.arcs:
        model.add(station[i] <= station[j])
        model.add(end[i] + horizon * station[i] <= start[j] + horizon * station[j])
    model.minimize(cycle)

    first = filled_in_order(problem, [own[0] for own in times], horizon)
    for i, (s, begin) in first.items():
        for variable, value in ((station[i], s), (start[i], begin), (end[i], begin + times[i][0])):
            model.add_hint(variable, value)
    for (i, s, m), chosen in does.items():
        model.add_hint(chosen, (s, m) == (first[i][0], 0))
    for variable, value in ((cycle, horizon), *((each, False) for each in has_robot)):
        model.add_hint(variable, value)

    def plans(solver: CpSolver) -> list[Plan]:
        steps: list[list[Step]] = [[] for _ in stations]
        for i, s, m in sorted(does, key=lambda key: solver.value(start[key[0]])):
            if solver.value(does[i, s, m]):
                steps[s].append(Step(i, m, tuple(map(crew.index, tasks[i].modes[m].by))))
        return [Plan(crew, own) for own in steps]

    return plans
