"""Add precedence between stations to the integer program, in one of four equivalent ways.

With m stations, the product passes the positions 0 to m - 1 on the entry side, and on a U line m to 2m - 1 on the exit
side. Each function returns, for each task, whether it is on the exit side. A precedence relation applies only if both
of its tasks are done.
"""

from collections.abc import Callable

from hrcjax.exact.program import Linear, total
from hrcjax.exact.variables import Variables


def cumulative(v: Variables) -> list[Linear]:
    """A task is at or before a position only if its predecessor is. This has the most rows, but is the tightest."""
    positions = _positions(v)
    for a, b in v.problem.arcs:
        for limit in sorted(positions[b]):
            if any(p > limit for p in positions[a]):
                before, after = (total(here for p, here in positions[i].items() if p <= limit) for i in (a, b))
                v.program.at_most("precedence", after, before + v.skipped(a))
    return _on_exit_side(v, positions)


def station_and_side(v: Variables) -> list[Linear]:
    """Model 1 of Li et al. (2023), eqs. 3 and 4: one variable for a task's side, whatever its station."""
    m = v.size.stations
    exits = [v.program.binary(f"exit_{i}") if v.problem.line.layout == "u" else Linear() for i in v.tasks]
    for a, b in v.problem.arcs:
        lead, waived = v.station_of(a) - v.station_of(b), 2 * m * v.skipped(a, b)
        v.program.at_most("precedence_entry", lead, m * (2 * exits[b] - exits[a]) + waived)
        v.program.at_most("precedence_exit", -1 * lead, m * (1 - exits[a]) + waived)
    return exits


def each_side(v: Variables) -> list[Linear]:
    """Model 2 of Li et al. (2023), eqs. 14 and 15: a row for each side, which counts stations from the far end."""
    m, positions = v.size.stations, _positions(v)
    entering = [total((m - p) * here for p, here in each.items() if p < m) for each in positions]
    leaving = [total((p - m + 1) * here for p, here in each.items() if p >= m) for each in positions]
    for a, b in v.problem.arcs:
        v.program.at_most("precedence_entry", entering[b], entering[a] + m * v.skipped(a))
        v.program.at_most("precedence_exit", leaving[a], leaving[b] + m * v.skipped(b))
    return _on_exit_side(v, positions)


def position_number(v: Variables) -> list[Linear]:
    """Model 3 of Li et al. (2023), eq. 23, with exit positions that follow the last entry position."""
    positions = _positions(v)
    number = [total(p * here for p, here in each.items()) for each in positions]
    for a, b in v.problem.arcs:
        v.program.at_most("precedence", number[a], number[b] + max(positions[a], default=0) * v.skipped(b))
    return _on_exit_side(v, positions)


PRECEDENCE: dict[str, Callable[[Variables], list[Linear]]] = {
    "cumulative": cumulative,
    "1": station_and_side,
    "2": each_side,
    "3": position_number,
}


def _positions(v: Variables) -> list[dict[int, Linear]]:
    """For each task, a 0/1 expression for each position that it can have, which is 1 if the task is there."""
    if v.problem.line.layout != "u":
        return v.at
    positions: list[dict[int, Linear]] = []
    for i in v.tasks:
        positions.append({})
        for s, here in v.at[i].items():
            sides = ((s, v.first_entry[i]), (2 * v.size.stations - 1 - s, v.first_exit[i]))
            own = {p: v.program.binary(f"position_{i}_{p}") for p, first in sides if s >= first}
            v.program.equal("side", total(own.values()), here)
            positions[i].update(own)
    return positions


def _on_exit_side(v: Variables, positions: list[dict[int, Linear]]) -> list[Linear]:
    return [total(here for p, here in each.items() if p >= v.size.stations) for each in positions]
