"""Bound the number of stations by the largest group whose tasks must be at different stations."""

from hrcjax.bounds.hooks import BoundsHooks, TrialSize
from hrcjax.bounds.lower import Bounds
from hrcjax.bounds.wording import Proofs, named
from hrcjax.model.problem import Problem
from hrcjax.rules.same_station.bounds import certain_members, clusters


def _reasons(problem: Problem, bounds: Bounds) -> Proofs:
    cluster_of = {task: number for number, cluster in enumerate(clusters(problem, bounds)) for task in cluster}
    stations = problem.most_stations
    for group in certain_members(problem, bounds, problem.different_stations):
        if len(group) > stations:
            yield f"The {named(group)} need {len(group)} different stations, but the line has {stations}."
        first: dict[int, str] = {}
        for task in (task for task in group if task in cluster_of):
            if (other := first.setdefault(cluster_of[task], task)) != task:
                yield f"The {named([other, task])} must share a station, and must also be at different stations."


def _may_exist(bounds: Bounds, trial: TrialSize) -> bool:
    groups = certain_members(bounds.problem, bounds, bounds.problem.different_stations)
    return max(map(len, groups)) <= trial.stations


HOOKS = BoundsHooks(may_exist=_may_exist, reasons=_reasons)
