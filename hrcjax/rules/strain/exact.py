"""Add the limit on strain and the objective `strain` to the integer program."""

from hrcjax.exact.hooks import ExactHooks
from hrcjax.exact.program import Linear, total
from hrcjax.exact.variables import Variables
from hrcjax.rules.strain.bounds import strain_ticks


def constrain(v: Variables) -> None:
    """A human's strain, divided by the station's copies, is at most the limit and at most the objective."""
    if v.problem.line.max_strain is None and "strain" not in v.objectives:
        return
    strain = strain_ticks(v.bounds)
    most = min(strain.limit, strain.total)
    if "strain" in v.objectives:
        v.values["strain"] = v.program.variable("strain", 0, most, integer=True)
    for s in v.stations:
        bearable = v.for_each_copy(s, f"strain_{s}", v.values.get("strain", Linear(constant=most)), 0, most)
        for seat, options in v.seat_options[s].items():
            if v.kind(seat) == "human":
                points = (v.problem.tasks[each.task].modes[each.mode].strain or 0 for each in options)
                borne = total(strain.of(own) * each.chosen for own, each in zip(points, options, strict=True))
                v.program.at_most("strain", borne, bearable)


HOOKS = ExactHooks(constrain, harmless_fields=["strain"])
