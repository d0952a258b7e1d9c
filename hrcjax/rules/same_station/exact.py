"""Add positive zoning to the integer program: the tasks of a group share a station."""

from collections.abc import Sequence
from itertools import combinations

from hrcjax.exact.hooks import ExactHooks
from hrcjax.exact.variables import Variables


def constrain(v: Variables) -> None:
    for group in v.problem.same_station:
        keep_together(v, group)


def keep_together(v: Variables, group: Sequence[str]) -> None:
    """The tasks of the group that are done share a station."""
    members = [v.problem.task_index[task] for task in group]
    # If one task is always done, it is enough to tie each other task to it. Otherwise each pair needs constraints.
    anchor = next((i for i in members if v.bounds.load.mandatory[i]), None)
    for a, b in combinations(members, 2) if anchor is None else ((anchor, i) for i in members if i != anchor):
        for i, j in ((a, b), (b, a)):
            for s, here in v.at[i].items():
                v.program.at_most("same_station", here, v.is_at(j, s) + v.skipped(j))


HOOKS = ExactHooks(constrain=constrain)
