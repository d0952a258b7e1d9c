"""Add time sharing between neighbouring stations to the integer program."""

from hrcjax.exact.hooks import ExactHooks
from hrcjax.exact.program import total
from hrcjax.exact.variables import Variables


def constrain(v: Variables) -> None:
    """Only a station without a human may take time, and only from a neighbour in use (Li and Wang 2024)."""
    share = v.shape.borrowed
    alone = [total(on for seats, on in teams.items() if "human" not in map(v.kind, seats)) for teams in v.teams]
    for s in v.stations[:-1]:
        v.shift[s] = v.program.variable(f"shift_{s}", -share, share, integer=True)
        v.program.at_most("takes_from_next", v.shift[s], share * alone[s])
        v.program.at_most("takes_from_open", v.shift[s], share * v.open[s + 1])
        v.program.at_most("takes_from_previous", -1 * v.shift[s], share * alone[s + 1])


HOOKS = ExactHooks(constrain=constrain)
