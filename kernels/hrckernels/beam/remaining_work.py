"""An estimate of the stations that the remaining jobs need, given the crews still in stock."""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array, lax

from hrckernels.arrays import least, take
from hrckernels.beam.prices import SweepPrices
from hrckernels.beam.trial import Sizes, Trial
from hrckernels.partial import PartialLines, in_stock, stations_after
from hrckernels.tables import NEVER, Spec, Tables

ROBOT_SHARE = 0.3  # the weight of a robot's time, relative to a human's: robots mostly have time to spare
LEAST_EFFORT = 0.1  # added to each: a crew cannot fill a station with just the jobs at which it is best
NEEDS_STOCK = 1.5  # a factor on the jobs that cannot be done without stock, so that they are not left for last


class Efforts(NamedTuple):
    """Fixed for a sweep. An *effort* is the share of a station that a job takes."""

    unstocked: Array  # [jobs] effort with crews that never run out; inf if none can do it
    saving: Array  # [crews, jobs] the square of what the crew saves on that or, without one, of its speed
    energy: Array  # [jobs] the least
    energy_unit: Array  # of a station's worth of work
    units: Array  # [stocks] what a station typically takes
    quote: SweepPrices | None


class RemainingWork(NamedTuple):
    """What comes after the next station, for each group."""

    stock: Array  # [groups, stocks]
    stations: Array  # [groups]
    weight: Array  # [groups or 1, jobs] of each job, if it is left for later
    can_wait: Array  # [groups, jobs]
    work: Array  # [groups or 1, jobs] the shortest duration with a crew that is still in stock, or less


def lane_shares(spec: Spec) -> list[float]:
    """The share of a station's capacity that each lane uses."""
    return [sum(1 if clock < spec.leading_clocks else ROBOT_SHARE for clock in lane) for lane in spec.lanes]


def efforts_of(spec: Spec, tables: Tables, trial: Trial, affinity: Array | int, quote: SweepPrices | None) -> Efforts:
    """`affinity [crews, jobs]` is a factor on each crew's saving."""
    fits = tables.duration <= trial.cycle + tables.overrun
    time = jnp.where(fits, tables.duration / jnp.maximum(trial.cycle, 1), jnp.inf)
    effort = least(time[:, lane] * share for lane, share in enumerate(lane_shares(spec)))
    effort *= tables.counts_as(jnp.arange(len(effort))[:, None])
    unstocked = jnp.where(tables.crew_use.any(1)[:, None], jnp.inf, effort).min(0)
    saving = jnp.where(unstocked < jnp.inf, jnp.maximum(unstocked - effort, 0), 1 / (effort + LEAST_EFFORT)) ** 2
    energy, energy_unit = jnp.zeros_like(tables.work), jnp.float32(1)
    if spec.energy:
        drawn = tables.energy + tables.idle_power[:, None, None] * tables.duration
        energy = jnp.where(fits.any((0, 1)), jnp.where(fits, drawn, jnp.inf).min((0, 1)), 0)
        most = jnp.where(tables.duration < NEVER, drawn, 0).max((0, 1))
        energy_unit = jnp.maximum(most.sum() / jnp.maximum(tables.work.sum(), 1) * trial.cycle, 1)
    units = jnp.maximum(tables.crew_use.sum(0) / jnp.maximum((tables.crew_use > 0).sum(0), 1), 1)
    return Efforts(unstocked, saving * affinity, energy, energy_unit, units, quote)


def energy_price(spec: Spec, trial: Trial, efforts: Efforts) -> Array:
    """Stations of work that a tick of energy is worth."""
    prices = (trial.prices[k] for k, name in enumerate(spec.objectives) if name in ("energy", "carbon"))
    return sum(prices) / efforts.energy_unit


def stock_in_stations(efforts: Efforts, stock: Array, stations: Array) -> Array:
    """`[groups]`: how many more stations the stock could staff."""
    return jnp.minimum(stock / efforts.units, stations[:, None]).sum(1)


def remaining_work(
    spec: Spec, tables: Tables, sizes: Sizes, trial: Trial, efforts: Efforts, line: PartialLines, crew: Array
) -> RemainingWork:
    """What each line has left to do if `crew` staffs its next station."""
    stock, stations = line.stock - take(tables.crew_use, crew), stations_after(tables, line, crew)
    can_wait, work = efforts.unstocked[None] < jnp.inf, tables.work[None]
    weight = jnp.where(can_wait, efforts.unstocked, 1)
    if sizes.stocked:
        # A root of summed squares is a soft best of the crews in stock, and takes one matrix product.
        crews = in_stock(tables, stock).astype(jnp.float32)
        saving = crews @ efforts.saving
        if not sizes.scarce:
            saving /= jnp.maximum(crews @ tables.crew_use.any(1), 1)[:, None]
        with_stock = lax.rsqrt(jnp.where(saving > 0, saving, 1))
        if not (spec.parallel or sizes.scarce):  # then efforts are true fractions of a station
            lasts = stock_in_stations(efforts, stock, stations) >= jnp.maximum(stations, 1)
            weight -= lasts[:, None] * saving * with_stock
            work = jnp.where(can_wait & (saving == 0), efforts.unstocked * trial.cycle, work)
        weight = with_stock if sizes.scarce else jnp.where(can_wait, weight, NEEDS_STOCK * with_stock)
        can_wait |= saving > 0
    if efforts.quote:
        weight += efforts.quote.trust * (efforts.quote.jobs - weight)
    if spec.energy:
        weight += energy_price(spec, trial, efforts) * efforts.energy
    if tables.station_range:
        can_wait &= tables.station_range[1] > line.used[:, None]
    return RemainingWork(stock, stations, weight, can_wait & (stations[:, None] > 0), work)
