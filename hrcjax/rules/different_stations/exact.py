"""Add negative zoning to the integer program: a station has at most one task of each group."""

from hrcjax.exact.hooks import ExactHooks
from hrcjax.exact.program import total
from hrcjax.exact.variables import Variables


def constrain(v: Variables) -> None:
    for group in v.problem.different_stations:
        for s in v.stations:
            v.program.at_most("different_stations", total(v.is_at(v.problem.task_index[task], s) for task in group), 1)


HOOKS = ExactHooks(constrain=constrain)
