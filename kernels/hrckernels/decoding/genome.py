"""Genomes, and the parts of decoding that all decoders share."""

from collections.abc import Callable
from typing import NamedTuple

import jax
import jax.numpy as jnp
from jax import Array, lax

from hrckernels.arrays import any_of, least, look_up, take_rows
from hrckernels.interfaces import ChoosesJobs
from hrckernels.partial import PartialLines, crews_allowed, max_load
from hrckernels.tables import UNPLACED, Batch, LineArrays, Spec, Tables, lane_of, station_of, turn_of

GPU_TILE_CELLS = 1 << 24  # genomes × jobs decoded together


class Genome(NamedTuple):
    """A batch of genomes. Any values decode, to a valid line or to one marked with a violation.

    Stations are filled in turn, each with the open job of the highest key that fits within `cycle`. A job may run
    past `cycle`, up to the takt, at the last station, at an empty one, or where a rule requires it at this station.
    Every line that matters has a genome: see `encode`.
    """

    keys: Array  # [population, jobs] float priorities in 0..1
    crews: Array  # [population, stations] if this crew is out of stock or can do nothing, the next one is taken
    modes: Array  # [population, jobs] the lane to use if it fits; else, or if -1, the one that ends first
    cuts: Array  # [population, jobs] bool: end the station after this job
    branches: Array  # [population, groups]
    cycle: Array  # [population] trial cycle time in ticks


def encode(tables: Tables, lines: LineArrays) -> Genome:
    """Genomes that decode to these lines, whatever the trial cycle time is."""
    count, jobs = lines.placements.shape
    row = jnp.arange(count)[:, None]
    placements = jnp.full((count, jobs), UNPLACED, jnp.int32).at[row, lines.jobs].set(lines.placements)
    done, turn = placements >= 0, turn_of(placements)
    station = jnp.where(done & ~tables.dummy, station_of(placements), lines.crews.shape[1])
    last_turn = jnp.full(lines.crews.shape, -1).at[row, station].max(turn, mode="drop")
    branches = jnp.zeros((count, len(tables.branches)), jnp.int32)
    for rule in tables.each(ChoosesJobs):
        branches = rule.branches_of(done, branches)
    return Genome(
        keys=jnp.where(done, 1 - (turn + 0.5) / jobs, 0).astype(jnp.float32),
        crews=lines.crews,
        modes=jnp.where(done, lane_of(placements), -1),
        cuts=turn == last_turn.at[row, station].get(mode="fill", fill_value=-1),
        branches=branches,
        cycle=jnp.broadcast_to(tables.ceiling, (count,)),
    )


def in_tiles(
    spec: Spec,
    decode_tile: Callable[[Genome, Array | None, Array], Batch],
    genomes: Genome,
    earliest: Array | None,
    lines_on_cpu: int,
) -> Batch:
    """Decode a few genomes at a time, so that the working set stays in a CPU's cache. A tile also gets its rows."""
    population, jobs = genomes.keys.shape
    tiles = -(-population // max(GPU_TILE_CELLS // jobs if spec.gpu else lines_on_cpu, 1))
    if tiles == 1:
        return decode_tile(genomes, earliest, jnp.arange(population))
    members = jnp.arange(tiles * -(-population // tiles)).reshape(tiles, -1) % population
    batches = lax.map(lambda member: decode_tile(*take_rows((genomes, earliest), member), member), members)
    return jax.tree.map(lambda array: array.reshape(-1, *array.shape[2:])[:population], batches)


def next_crew(tables: Tables, line: PartialLines, crews: Array, crews_tried: Array) -> tuple[Array, Array]:
    """`[lines]`: the first allowed crew from the genome's on that was not tried yet, and its distance from that."""
    wish = look_up(crews, jnp.arange(len(crews)), jnp.minimum(line.used, crews.shape[1] - 1)) % tables.crews
    distance = jnp.arange(tables.crew_size.shape[0]) - wish[:, None]
    distance = jnp.where(distance < 0, distance + tables.crews, distance)
    allowed = crews_allowed(tables, line) & (distance >= crews_tried[:, None])
    nearest = jnp.where(allowed, distance, tables.crews).min(1)
    return jnp.where(wish + nearest < tables.crews, wish + nearest, wish + nearest - tables.crews), nearest


def load_limits(tables: Tables, line: PartialLines, crew: Array, cycle: Array) -> tuple[Array, Array]:
    """The load that the next station is filled up to, and the most that it may take if it must."""
    # What a station may take depends on the trial cycle time, so `evaluate` checks the takt again.
    most = jnp.maximum(max_load(tables, line, crew, tables.ceiling), tables.ceiling)
    return jnp.minimum(max_load(tables, line, crew, jnp.minimum(cycle, tables.ceiling)), most), most


def chosen_lane(ends: list[Array], wish: Array, trial: Array, most: Array) -> Array:
    """The lane `wish` if it fits within the same limit as the lane that ends first; else that one."""
    soonest = least(ends)
    limit = jnp.where(soonest <= trial, trial, most)
    granted = any_of((wish == lane) & (end <= limit) for lane, end in enumerate(ends))
    return jnp.where(granted, wish, least(jnp.where(end == soonest, lane, len(ends)) for lane, end in enumerate(ends)))
