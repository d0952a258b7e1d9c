"""One operator at each station, and all differ. Tasks go to operators, and operators choose their places."""

from collections.abc import Callable

from ortools.sat.python.cp_model import CpModel, CpSolver

import hrcjax
from hrcjax.model.timetable import Plan, Step

PROBING_LEVEL = 2  # CP-SAT's default


def covers(problem: hrcjax.Problem) -> bool:
    return problem.line.work == "single" and [each.count for each in problem.resources] == [1] * problem.most_stations


def build(model: CpModel, problem: hrcjax.Problem) -> Callable[[CpSolver], list[Plan]]:
    """Fill `model`, and return a function that reads the stations from a solver."""
    tasks, last, operators = problem.tasks, problem.most_stations - 1, [each.name for each in problem.resources]
    times = {
        (i, o, m): int(problem.duration(mode))
        for i, task in enumerate(tasks)
        for o, name in enumerate(operators)
        for m, mode in enumerate(task.modes)
        if mode.by == (name,)
    }
    cycle = model.new_int_var(0, sum(int(max(map(problem.duration, task.modes))) for task in tasks), "cycle")
    does = {key: model.new_bool_var("") for key in times}
    station = [model.new_int_var(0, last, "") for _ in tasks]
    place = [model.new_int_var(0, last, "") for _ in operators]
    model.add_all_different(place)
    for i, task in enumerate(tasks):
        own = [(key[1], chosen) for key, chosen in does.items() if key[0] == i]
        model.add_exactly_one(chosen for _, chosen in own)
        for o, chosen in own:
            model.add(station[i] == place[o]).only_enforce_if(chosen)
        for before in task.after:
            model.add(station[problem.task_index[before]] <= station[i])
    for o in range(len(operators)):
        model.add(sum(times[key] * chosen for key, chosen in does.items() if key[1] == o) <= cycle)
    model.minimize(cycle)

    def plans(solver: CpSolver) -> list[Plan]:
        steps: list[list[Step]] = [[] for _ in operators]
        for i, o, m in sorted(does, key=lambda key: problem.rank[tasks[key[0]].id]):
            if solver.value(does[i, o, m]):
                steps[o].append(Step(i, m, (0,)))
        in_order = sorted(range(len(operators)), key=lambda o: solver.value(place[o]))
        return [Plan((operators[o],), steps[o]) for o in in_order]

    return plans
