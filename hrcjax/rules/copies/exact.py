"""Add parallel workstations to the integer program."""

from itertools import pairwise

from hrcjax.exact.hooks import ExactHooks
from hrcjax.exact.program import total
from hrcjax.exact.variables import Variables


def declare(v: Variables) -> None:
    """A station has a second copy, a third and so on only if one of its tasks allows that many."""
    for s in v.stations:
        for number in range(2, v.problem.most_copies + 1):
            if hosts := [v.at[i][s] for i in v.tasks if s in v.at[i] and v.problem.tasks[i].copies >= number]:
                v.copies[s].append(v.program.binary(f"copy_{s}_{number}"))
                v.program.at_most("copy_allowed", v.copies[s][-1], total(hosts))
        for earlier, later in pairwise([v.open[s], *v.copies[s]]):
            v.program.at_most("copies_in_order", later, earlier)
    v.program.at_most("most_stations", v.stations_built(), v.size.stations)
    v.program.at_most("fewest_stations", v.size.fewest_stations, v.stations_built())


HOOKS = ExactHooks(declare=declare)
