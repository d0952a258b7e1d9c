"""The papers' decoder, which looks at every job before each pick. Its time is O(jobs²) for each line."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import jax
import jax.numpy as jnp
from jax import Array

from hrckernels.arrays import count_common, largest, least, pack_bits
from hrckernels.decoding.genome import Genome, chosen_lane, in_tiles, load_limits, next_crew
from hrckernels.fill import Choose, fill, groups_of, of_pick
from hrckernels.graph import Waiting, WholeGraph
from hrckernels.loops import per_member, repeat
from hrckernels.partial import PartialLines, close_station, evaluate, start_lines, station_count, stations_after
from hrckernels.step import Offer, StationState, missing_jobs
from hrckernels.tables import FOLLOWS, LANE_BITS, LEADS, NEVER, UNPLACED, Batch, Spec, Tables, lane_of

TILE_CELLS = 1 << 14  # genomes × jobs decoded together on a CPU
GPU_STATIONS_PER_TEST = 8
PRIORITY_BITS = 28


class PickContext(NamedTuple):
    """What a scoring function sees of one lane before each pick. Arrays are `[tile]` or `[tile, jobs]`."""

    member: Array  # row of the population
    keys: Array
    station: Array
    crew: Array
    turn: Array  # jobs placed so far
    last: Array  # the job placed last, not counting dummies; 0 before the first
    lane: int
    end: Array  # when each job would end on this lane


Score = Callable[[PickContext], Array]  # priorities [tile, jobs] in 0..1, in place of the keys and the modes


class _Decoding(NamedTuple):
    line: PartialLines
    waiting: Waiting
    crews_tried: Array  # at this station, without placing a job
    violation: Array


def decode_by_priority(
    spec: Spec, tables: Tables, genomes: Genome, score: Score | None = None, earliest: Array | None = None
) -> Batch:
    """`earliest [population, jobs]` holds each job back until that station."""
    decode_tile = partial(_decode_tile, spec, tables, score)
    return in_tiles(spec, decode_tile, genomes, earliest, TILE_CELLS // len(tables.work))


def _decode_tile(
    spec: Spec, tables: Tables, score: Score | None, genome: Genome, earliest: Array | None, member: Array
) -> Batch:
    line = start_lines(spec, tables, genome.branches)
    wanted = pack_bits(line.placements == UNPLACED)
    waiting = tuple(count_common(tables.before[side], wanted)[:, None] for side in range(1 + spec.u_line))
    arguments, axes = (tables, score, (line, waiting, genome, earliest, member)), (None, None, 0)
    built = per_member(spec, _build_lines, arguments, member.shape, axes, chooses_by_floats=score is not None)
    return evaluate(spec, tables, *built)


def _build_lines(spec: Spec, tables: Tables, score: Score | None, by_row: tuple) -> tuple[PartialLines, Array]:
    """The whole lines and their violations, from arrays `[lines, ...]`."""
    line, waiting, genome, earliest, member = by_row
    graph = WholeGraph(tables.links, (FOLLOWS, LEADS) if spec.u_line else (FOLLOWS,))

    def going(state: _Decoding) -> Array:
        unfinished = (state.line.placements == UNPLACED).any(1)
        return unfinished & (station_count(tables, state.line) < tables.stations) & (state.crews_tried < tables.crews)

    def next_station(state: _Decoding) -> _Decoding:
        line = state.line
        crew, crews_tried = next_crew(tables, line, genome.crews, state.crews_tried)
        is_going = going(state)
        todo = (line.placements == UNPLACED) & (is_going & (crews_tried < tables.crews))[:, None]
        if earliest is not None:
            todo &= earliest <= line.used[:, None]
        groups = groups_of(spec, tables, graph, line, crew, None, todo, jnp.bool_(False))
        choose = _by_priority(spec, tables, genome, member, score, line, crew)
        filled = fill(spec, tables, groups, line, state.waiting, 1, choose)
        station, placements = jax.tree.map(lambda array: array[..., 0], filled.station), filled.placements[:, 0]
        line = close_station(tables, line, station, crew, genome.cycle, station.staffed)
        line = line._replace(placements=jnp.where(placements >= 0, placements, line.placements))
        crews_tried = jnp.where(station.staffed, 0, crews_tried + 1)
        missing = is_going * missing_jobs(tables, station)  # a finished line only waits for the others
        return _Decoding(line, filled.waiting, crews_tried, state.violation + missing)

    start, per_test = _Decoding(line, waiting, line.used, line.used), GPU_STATIONS_PER_TEST if spec.gpu else 1
    end = repeat(next_station, start, lambda state: going(state).any(), per_test)
    return end.line, end.violation


def _by_priority(
    spec: Spec, tables: Tables, genome: Genome, member: Array, score: Score | None, line: PartialLines, crew: Array
) -> Choose:
    trial, most = (limit[:, None, None] for limit in load_limits(tables, line, crew, genome.cycle))
    is_last, jobs = (stations_after(tables, line, crew) == 0)[:, None], genome.keys.shape[1]
    job_bits = (jobs - 1).bit_length()
    job_mask = (1 << job_bits) - 1

    def ranks(keys: Array) -> Array:
        priority = (jnp.clip(keys, 0, 1) * (2**PRIORITY_BITS - 64)).astype(jnp.int32)
        return (priority & ~job_mask | job_mask - jnp.arange(jobs))[:, None]

    by_keys = ranks(genome.keys)

    def choose(station: StationState, offers: list[Offer], required: Array | None) -> tuple[Array, Array, Array]:
        ends = [jnp.where(offer.possible, offer.end, NEVER) for offer in offers]
        end = least(ends)
        cut = station.staffed & of_pick(genome.cuts[:, None], station.last) & ~is_last
        tier = jnp.where(end <= trial, 2, (is_last | ~station.staffed)[..., None].astype(jnp.int32))
        tier = jnp.where(cut[..., None], 0, tier)
        if required is not None:
            # Required jobs go first, except where the order matters: then every order must have a genome.
            tier = jnp.where(required, 2 if spec.order_matters else 3, tier)
            if spec.dummies:
                tier += tables.dummy
        rank = by_keys
        if score is not None:
            view = member, genome.keys, line.used, crew, station.turn[:, 0], station.last[:, 0]
            scores = [
                jnp.where(own <= jnp.maximum(trial, end), ranks(score(PickContext(*view, lane, own[:, 0]))), -1)
                for lane, own in enumerate(ends)
            ]
            rank = largest(scores)
        best = jnp.where(end <= most, tier << PRIORITY_BITS | rank, 0).max(-1)
        placed = best >> PRIORITY_BITS > 0
        pick = jnp.where(placed, job_mask - (best & job_mask), 0)
        if len(ends) == 1:
            return pick, jnp.zeros_like(pick), placed
        if score is not None:
            lanes = [of_pick(own, pick) >> job_bits << LANE_BITS | lane for lane, own in enumerate(scores)]
            return pick, lane_of(largest(lanes)), placed
        wish = of_pick(genome.modes[:, None], pick)
        return pick, chosen_lane([of_pick(each, pick) for each in ends], wish, trial[..., 0], most[..., 0]), placed

    return choose
