"""Add the limit on the kinds of machine at one station to the integer program."""

from hrcjax.exact.hooks import ExactHooks
from hrcjax.exact.program import Linear, total
from hrcjax.exact.variables import Variables


def constrain(v: Variables) -> None:
    if (most := v.problem.line.max_machines) is None:
        return
    for s in v.stations:
        has: dict[str, Linear] = {}
        for i, task in enumerate(v.problem.tasks):
            if task.machine is not None and s in v.at[i]:
                if task.machine not in has:
                    has[task.machine] = v.program.binary(f"machine_{s}_{len(has)}")
                v.program.at_most("has_machine", v.at[i][s], has[task.machine])
        v.program.at_most("max_machines", total(has.values()), most * v.open[s])


HOOKS = ExactHooks(constrain, harmless_fields=["machine"])
