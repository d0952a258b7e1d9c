"""Add joint tasks to the integer program."""

from itertools import product

from hrcjax.exact.hooks import ExactHooks
from hrcjax.exact.variables import Variables, chosen
from hrcjax.rules.same_station.exact import keep_together


def constrain(v: Variables) -> None:
    """The tasks of a pair start together. A human alone does one of them, and a robot alone does the other."""
    for pair in v.problem.joint:
        a, b = (v.problem.task_index[task] for task in pair)
        keep_together(v, pair)
        v.starts_with[b] = a
        v.program.equal("joint_start", v.means.starts[a], v.means.starts[b])
        for s, kind in product(v.at[a], ("human", "robot")):
            options = (option for i in (a, b) for option in v.task_options[i] if option.station == s)
            of_kind = [option for option in options if v.kind(option.seats[0]) == kind]
            v.program.equal("joint_crew", chosen(of_kind), v.at[a][s])


HOOKS = ExactHooks(constrain=constrain)
