from hrcjax.exact.hooks import ExactHooks
from hrcjax.exact.program import total
from hrcjax.exact.variables import Variables


def constrain(v: Variables) -> None:
    """Only a robot alone takes time from a neighbour (Li and Wang 2024), and only from an open one."""
    if not v.share:
        return
    alone = [total(on for seats, on in teams.items() if "human" not in map(v.kind, seats)) for teams in v.teams]
    for s in v.stations[:-1]:
        v.shift[s] = v.program.variable(f"shift_{s}", -v.share, v.share, integer=True)
        v.program.at_most("takes_from_next", v.shift[s], v.share * alone[s])
        v.program.at_most("takes_from_open", v.shift[s], v.share * v.open[s + 1])
        v.program.at_most("takes_from_previous", -1 * v.shift[s], v.share * alone[s + 1])


HOOKS = ExactHooks(constrain=constrain)
