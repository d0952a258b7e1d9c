"""The score of a partial line after one more station: the work left, plus the price of what it has used."""

from typing import NamedTuple

import jax
import jax.numpy as jnp
from jax import Array

from hrckernels.arrays import hash_rows, hashed, take
from hrckernels.beam.remaining_work import Efforts, RemainingWork, energy_price, stock_in_stations
from hrckernels.beam.selection import Merit
from hrckernels.beam.trial import Sizes, Trial
from hrckernels.beam.window import Window
from hrckernels.interfaces import ScoreHint, WorkloadHint
from hrckernels.partial import PartialLines, over_stations
from hrckernels.step import StationState, missing_jobs
from hrckernels.tables import UNPLACED, Spec, Tables

BOTTLENECK = 0.5  # the weight of a rule's workload, where more of it is left than of mean time
ROUNDING = 1e-4  # the error of a sum of fractions in 32 bits
ENERGY_LEVELS = 2  # strata for each station's worth of energy


class CandidateStations(NamedTuple):
    """The children of a tile: each group's line and crew, and the ways in which its station was filled."""

    line: PartialLines
    crew: Array
    window: Window
    station: StationState
    placements: Array  # [groups, fills, candidates]


def appraise(
    spec: Spec,
    tables: Tables,
    sizes: Sizes,
    trial: Trial,
    efforts: Efforts,
    remaining: RemainingWork,
    stations: CandidateStations,
) -> tuple[Merit, Array]:
    """The merit of each child, and whether it is a finished line: `[groups * fills]`."""
    line, crew, window, station, placements = stations
    todo = line.placements == UNPLACED

    def left(values: Array) -> Array:
        """`[groups, fills]`: the sum over the jobs that each child leaves undone."""
        before = jnp.where(todo, values, 0).sum(1, keepdims=True, dtype=values.dtype)
        return before - jnp.where(placements >= 0, window.of(values), 0).sum(-1, dtype=values.dtype)

    finished = station.turn - line.turn[:, None] == todo.sum(1, keepdims=True)
    capacity = remaining.stations[:, None] * spec.clocks * trial.cycle.astype(jnp.float32) + tables.overrun
    viable = station.staffed & (missing_jobs(tables, station) == 0)
    viable &= left((~remaining.can_wait).astype(jnp.int32)) == 0
    viable &= finished | (left(remaining.work) <= capacity + 1e-6 * remaining.work.sum(1, keepdims=True))

    spent, stratum = _spending(spec, tables, trial, efforts, stations)
    stratum = hashed(stratum, hash_rows(remaining.stock))
    work_left = left(remaining.weight)
    if workloads := [rule.workloads(trial.cycle) for rule in tables.each(WorkloadHint)]:
        highest = jax.vmap(left)(jnp.concatenate(workloads)).max(0)
        viable &= finished | (highest <= remaining.stations[:, None] * (1 + ROUNDING) + ROUNDING)
        work_left += BOTTLENECK * jnp.maximum(highest * spec.leading_clocks - work_left, 0)
    if sizes.stocked:
        at_first = stock_in_stations(efforts, tables.stock[None], trial.stations[None])
        used = at_first - stock_in_stations(efforts, remaining.stock, remaining.stations)
        work_left += trial.stock_price * used[:, None]
    if efforts.quote and sizes.scarce:  # elsewhere the strata weigh the stock
        work_left += efforts.quote.trust * ((tables.stock - remaining.stock) @ efforts.quote.stock)[:, None]
    views = [rule.appraise(line.of_rule[rule.name], station, crew, trial.cycle) for rule in tables.each(ScoreHint)]
    for view in views:
        work_left += view.price
        stratum = hashed(stratum, *view.stratum) if view.stratum else stratum
        viable &= ~finished | view.may_end
    identity = left(hashed(jnp.arange(todo.shape[1]))) + stratum
    if further := [value for view in views for value in view.identity]:
        identity = hashed(identity, *further)
    score = jnp.where(viable, jnp.where(finished, 0, work_left) + spent, jnp.inf)
    merit = Merit(*(jnp.broadcast_to(each, score.shape).reshape(-1) for each in (score, identity, stratum)))
    return merit, finished.reshape(-1)


def _spending(
    spec: Spec, tables: Tables, trial: Trial, efforts: Efforts, stations: CandidateStations
) -> tuple[Array, Array]:
    """The price of the other objectives so far, and a hash of their levels."""
    line, crew, _, station, _ = stations
    spent, levels = jnp.zeros((len(crew), 1), jnp.float32), jnp.zeros((len(crew), 1), jnp.uint32)
    for name, per_crew in (("num_operators", tables.crew_size), ("cost", tables.crew_cost)):
        if name in spec.objectives:
            total = (over_stations(per_crew, line).sum(1) + take(per_crew, crew))[:, None]
            spent += trial.prices[spec.objectives.index(name)] * total / jnp.maximum(per_crew.max(), 1)
            levels = hashed(levels, total)
    if spec.energy:
        idle = over_stations(tables.idle_power, line).sum(1) + take(tables.idle_power, crew)
        energy = (line.energy + idle * trial.cycle)[:, None] + station.energy
        spent += energy_price(spec, trial, efforts) * energy
        levels = hashed(levels, (ENERGY_LEVELS * energy / efforts.energy_unit).astype(jnp.int32))
    return spent, levels
