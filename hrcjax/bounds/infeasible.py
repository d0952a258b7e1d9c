"""Simple proofs that a problem has no line, in the user's terms."""

from itertools import chain

import numpy as np

from hrcjax.bounds.hooks import BoundsHooks
from hrcjax.bounds.lower import Bounds
from hrcjax.bounds.relaxation.workload import hindrance
from hrcjax.bounds.wording import Proofs, at_takt, listed, named
from hrcjax.model.problem import MAX_STATIONS, Mode, Problem, Task
from hrcjax.model.rule import all_rules


def why_infeasible(problem: Problem) -> str | None:
    """A proof that no line exists, or None if no simple one is found."""
    bounds = Bounds(problem)
    checks = (_impossible_tasks, *(rule.proofs for rule in BoundsHooks.of(problem.rules)), _too_little_money, _too_few)
    return next(chain.from_iterable(check(problem, bounds) for check in checks), None)


def _impossible_tasks(problem: Problem, bounds: Bounds) -> Proofs:
    load = bounds.load
    stuck = ~np.logical_or.reduceat(load.possible, load.first_mode)
    stuck |= np.array([min(task.stations, default=1) for task in problem.tasks]) > problem.most_stations
    if tasks := [problem.tasks[i] for i in np.flatnonzero(stuck & load.mandatory)]:
        others = f" No line can do {named([task.id for task in tasks[1:]])} either." if tasks[1:] else ""
        advice = "".join(rule.advice(problem, tasks) for rule in BoundsHooks.of(all_rules()))
        yield _why_stuck(problem, tasks[0]) + others + advice
    unavoidable = stuck & load.cheapest_tasks(stuck)
    for g, group in load.branches.items():
        if any(unavoidable[branch].any() for branch in group):
            reasons = (_why_stuck(problem, problem.tasks[branch[stuck[branch]][0]]) for branch in group[:5])
            yield f"No branch of group {g + 1} of the alternatives can be done. {' '.join(reasons)}"


def _why_stuck(problem: Problem, task: Task) -> str:
    line, what = problem.line, f"Task {task.id!r}"
    if min(task.stations, default=1) > problem.most_stations:
        return f"{what} needs station {min(task.stations)} or a later one, but {problem.most_stations} can be staffed."
    in_pair = any(task.id in pair for pair in problem.joint)
    needs = [
        "a team, but a joint task is done by one operator" if in_pair and mode.by[1:] else hindrance(problem, mode)
        for mode in task.modes
    ]
    hindered = "; or ".join(list(dict.fromkeys(need for need in needs if need))[:5])
    if all(needs):
        return f"{what} needs {hindered}."
    too_long = _too_long(problem, task, [mode for mode, need in zip(task.modes, needs, strict=True) if not need])
    if hindered:
        return f"{too_long}. In any other mode it needs {hindered}."
    return f"{too_long}{', even with the time that can be shared' if line.share else ''}."


def _too_long(problem: Problem, task: Task, modes: list[Mode]) -> str:
    line, built, fastest = problem.line, problem.most_copies, min(modes, key=problem.duration)
    takes, limit = f"at least {problem.duration(fastest):.15g}", f"the takt of {line.cycle_time}"
    if built > 1:
        limit = f"{built} copies of a station have at {limit}"
    if problem.changeovers:
        takes += " and a changeover"
    elif line.drift is not None and problem.duration(fastest) <= built * (line.cycle_time or 0):
        time, name = max((problem.duration(fastest, each.name), each.name) for each in problem.variants)
        takes, limit = f"{time:.15g} on the variant {name!r}", f"{limit} and the drift of {line.drift}"
    return f"Task {task.id!r} takes {takes}, which is longer than {limit}"


def _too_few(problem: Problem, bounds: Bounds) -> Proofs:
    line, horizon = problem.line, bounds.load.horizon
    if bounds.least("num_stations", horizon, problem.most_stations) is not None:
        return
    takt = at_takt(problem)
    needed = bounds.least("num_stations", horizon, sum(task.copies for task in problem.tasks))
    if needed is not None and needed > problem.most_stations:
        allowed = f"{line.stations} are allowed" if line.stations else f"the limit is {MAX_STATIONS}"
        yield f"The work needs at least {needed} stations{takt}, but {allowed}."
    limits = [f"{each.count} of {each.name!r}" for each in problem.resources if each.count is not None]
    limits += [f"{stock} of the tool {tool!r}" for tool, stock in problem.tools.items()]
    limits += [] if line.budget is None else [f"a budget of {line.budget}"]
    limits += ["the stations that tasks are restricted to"] * any(task.stations for task in problem.tasks)
    yield f"No number of stations can do the work{takt}{' with ' * bool(limits)}{listed(limits)}."


def _too_little_money(problem: Problem, bounds: Bounds) -> Proofs:
    budget = problem.line.budget
    if budget is not None:
        cost = bounds.least("cost", bounds.load.horizon, problem.most_stations) or 0
        if cost > round(budget * bounds.load.cost_scale):
            least = bounds.value("cost", cost)
            yield f"The operators that the tasks need cost at least {least}, but the budget is {budget}."
