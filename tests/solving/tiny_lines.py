"""Every line of a tiny straight problem with at most a human and a robot at a station, and the order of ties."""

from contextlib import suppress
from functools import cache
from itertools import permutations, product

from hrcjax.errors import BrokenRuleError
from hrcjax.model.measure import needed_cycle
from hrcjax.model.timetable import Plan, Step, timed_station, timetable
from hrcjax.model.verify import verify


def ties(problem, line):
    """From the definition, and without ticks."""
    needs = sum(each.copies * needed_cycle(problem, each) ** 2 for each in line.stations)
    first = line.cycle_time if problem.line.stations else line.num_stations
    return tuple(round(value, 6) for value in (first, line.num_operators, line.moves or 0, line.cycle_time, needs))


def best_and_worst(problem):
    """Of the lines that are best by the default objective; None without a line."""
    lines = sorted(_all_lines(problem), key=lambda line: ties(problem, line))
    if (best := _first_valid(problem, lines)) is None:
        return None
    tied = [line for line in lines if ties(problem, line)[0] == ties(problem, best)[0]]
    return best, _first_valid(problem, tied[::-1])


def _first_valid(problem, lines):
    for line in lines:
        with suppress(BrokenRuleError):
            verify(problem, line)
            return line
    return None


def _all_lines(problem):
    size, plans = len(problem.tasks), cache(lambda tasks: _plans(problem, tasks))
    for count in range(1, min(problem.most_stations, size) + 1):
        for at in product(range(count), repeat=size):
            if len(set(at)) == count and all(at[a] <= at[b] for a, b in problem.arcs):
                groups = (tuple(task for task in range(size) if at[task] == station) for station in range(count))
                yield from (timetable(problem, line) for line in product(*map(plans, groups)))


def _plans(problem, tasks):
    """One for each choice of modes and copies, and each length that an order gives it."""
    found = {}
    for order, modes in product(permutations(tasks), product(*(range(len(problem.tasks[i].modes)) for i in tasks))):
        if any(order.index(a) > order.index(b) for a, b in problem.arcs if a in tasks and b in tasks):
            continue
        teams = {task: problem.tasks[task].modes[mode].by for task, mode in zip(tasks, modes, strict=True)}
        crew = tuple(sorted({name for team in teams.values() for name in team}))
        steps = [Step(task, modes[tasks.index(task)], tuple(map(crew.index, teams[task]))) for task in order]
        for copies in range(1, max(problem.tasks[task].copies for task in tasks) + 1):
            plan = Plan(crew, steps, copies=copies)
            found.setdefault((modes, copies, needed_cycle(problem, timed_station(problem, plan))), plan)
    return list(found.values())
