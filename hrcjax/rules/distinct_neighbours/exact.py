"""Add to the integer program that neighbouring stations have different kinds of crew."""

from hrcjax.exact.hooks import ExactHooks
from hrcjax.exact.program import total
from hrcjax.exact.variables import Variables


def constrain(v: Variables) -> None:
    """At most one of two neighbouring stations has each kind of crew (Ranganathan et al. 2022)."""
    for s in v.stations[:-1]:
        both = [*v.teams[s].items(), *v.teams[s + 1].items()]
        for kinds in ({"human"}, {"robot"}, {"human", "robot"}):
            alike = total(on for seats, on in both if set(map(v.kind, seats)) == kinds)
            v.program.at_most("distinct_neighbours", alike, 1)


HOOKS = ExactHooks(constrain=constrain)
