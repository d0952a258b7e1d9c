"""Bound the cycle time by the work of each group that must share a station."""

from collections.abc import Sequence

from hrcjax.bounds.hooks import BoundsHooks, TrialSize
from hrcjax.bounds.lower import Bounds
from hrcjax.bounds.wording import Proofs, named
from hrcjax.model.problem import Problem


def _reasons(problem: Problem, bounds: Bounds) -> Proofs:
    load, takt = bounds.load, problem.line.cycle_time
    work = load.work(load.possible)
    for cluster in clusters(problem, bounds):
        indices = [problem.task_index[task] for task in cluster]
        allowed = [set(problem.tasks[i].stations) for i in indices if problem.tasks[i].stations]
        if allowed and not set.intersection(*allowed):
            yield f"The {named(cluster)} must share a station, but no station is allowed for all of them."
        if takt is not None and work[indices].sum() > load.window(load.units(problem.ticks.of(takt))) * load.lanes:
            least = f"{problem.ticks.value(int(-(-work[indices].sum() // load.lanes)) * load.unit):.15g}"
            yield f"The {named(cluster)} must share a station, where they take {least} or more; the takt is {takt}."


def certain_members(problem: Problem, bounds: Bounds, groups: Sequence[Sequence[str]]) -> list[list[str]]:
    """Each group, reduced to the tasks that every line does."""
    return [[task for task in group if bounds.load.mandatory[problem.task_index[task]]] for group in groups]


def clusters(problem: Problem, bounds: Bounds) -> list[list[str]]:
    """The sets of tasks that share a station in every line: the groups of all rules, merged where they overlap."""
    home: dict[str, list[str]] = {}
    for group in certain_members(problem, bounds, problem.groups_at_one_station):
        for task in group:
            small, large = sorted((home.setdefault(task, [task]), home[group[0]]), key=len)
            if small is not large:
                large += small
                home.update(dict.fromkeys(small, large))
    return [sorted(cluster) for task, cluster in home.items() if task == cluster[0] and cluster[1:]]


def _may_exist(bounds: Bounds, trial: TrialSize) -> bool:
    problem, load = bounds.problem, bounds.load
    work, groups = load.work(trial.fitting), certain_members(problem, bounds, problem.same_station)
    most_work = max(sum(work[problem.task_index[task]] for task in group) for group in groups)
    return most_work <= load.window(trial.cycle) * load.lanes


HOOKS = BoundsHooks(may_exist=_may_exist, reasons=_reasons)
