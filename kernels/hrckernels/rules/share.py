"""Cross-station work: a station of a robot alone may take some time from each neighbour."""

import jax.numpy as jnp
from jax import Array, lax

from hrckernels.arrays import take
from hrckernels.interfaces import Appraisal, ScoreHint, ShiftsStations, Traits
from hrckernels.partial import PartialLines
from hrckernels.step import StationState


class Share(ShiftsStations, ScoreHint):
    """A line's state is how far its last station runs past the cycle time; negative if it ends early."""

    most: Array
    reach: Array  # [crews] the time that each may take from a neighbour

    traits = Traits(skipping_pays=True)

    def overrun(self) -> Array:
        return 2 * self.most

    def start(self, wanted: Array) -> Array:
        return jnp.zeros(len(wanted), jnp.int32)

    def extra_room(self, state: Array, crew: Array, is_last: Array) -> Array:
        return jnp.where(is_last, 0, take(self.reach, crew)) - self._opens(state, crew)

    def close(self, state: Array, station: StationState, crew: Array, cycle: Array) -> Array:
        return jnp.maximum(self._opens(state, crew) - cycle + station.span, -self.most)

    def appraise(self, state: Array, station: StationState, crew: Array, cycle: Array) -> Appraisal:
        late = self.close(state[:, None], station, crew[:, None], cycle)
        return Appraisal(late / jnp.maximum(cycle, 1), identity=(late,), may_end=late <= 0)

    def shifts(self, line: PartialLines, idle_power: Array) -> tuple[Array, Array]:
        return share_out(line.loads, take(self.reach, line.crews), idle_power, line.used)

    def _opens(self, late: Array, crew: Array) -> Array:
        return jnp.maximum(late, -take(self.reach, crew))


def share_out(loads: Array, reaches: Array, idle_power: Array, used: Array) -> tuple[Array, Array]:
    """The cycle time `[lines]` and shifts `[lines, stations]`; of those, the shifts that waste least idle energy."""
    station = jnp.arange(loads.shape[1])
    closed, inner = station < used[:, None], station < used[:, None] - 1
    latest = jnp.where(inner, reaches, 0)
    earliest = jnp.where(inner, -jnp.roll(reaches, -1, axis=1), 0)

    # Each run of stations must fit between the earliest opening of its first and the latest closing of its last.
    total = jnp.cumsum(loads, axis=1)
    excess = (total - latest)[:, None, :] - (total - loads - jnp.roll(earliest, 1, axis=1))[:, :, None]
    length = station - station[:, None] + 1
    needed = lax.div(excess + length - 1, jnp.broadcast_to(jnp.maximum(length, 1), excess.shape))
    cycle = jnp.where((length > 0) & closed[:, None, :], needed, 0).max((1, 2))

    # The clip keeps the sum in 32 bits. It changes nothing: more slack than both shifts together is never used.
    slack = jnp.minimum(cycle[:, None] - loads, 2 * reaches.max(1, keepdims=True))
    base = -jnp.cumsum(jnp.where(closed, slack, 0), axis=1)
    price = idle_power - jnp.roll(idle_power, -1, axis=1)
    price /= jnp.maximum(idle_power.max(1, keepdims=True), 1e-30)
    return cycle, _cheapest_shifts(earliest, latest, base, price)


def _cheapest_shifts(earliest: Array, latest: Array, base: Array, price: Array) -> Array:
    """Minimise the sum of price × shift, where shift − base never falls along the line and starts at 0 or more.

    The costs are convex, so an optimum lies on the kinks and bounds, and one pass each way finds it.
    """
    levels = jnp.concatenate([earliest - base, latest - base, -base, jnp.zeros_like(base[:, :1])], axis=1)

    def forward(cost: Array, station: tuple[Array, ...]) -> tuple[Array, Array]:
        low, high, offset, slope = (column[:, None] for column in station)
        shift = levels + offset
        # The small second term prefers no shift where energy does not care.
        cost = jnp.where((low <= shift) & (shift <= high), cost + slope * shift + 1e-4 * abs(shift), jnp.inf)
        least = cost.min(1, keepdims=True)
        best = jnp.where(cost == least, levels, jnp.iinfo(jnp.int32).max).min(1, keepdims=True)
        return jnp.where(levels < best, cost - least, 0), best[:, 0]

    free = jnp.where(levels >= 0, 0, jnp.inf).astype(jnp.float32)
    best = lax.scan(forward, free, (earliest.T, latest.T, base.T, price.T))[1]
    return lax.cummin(best, axis=0, reverse=True).T + base
