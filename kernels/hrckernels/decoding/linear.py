"""The decoder whose work grows linearly with the jobs and arcs, for every rule.

The jobs still to do form a linked list, in an order that obeys precedence. A station scans it and takes what fits.
After the first job that is too long it skips only a few more, and then closes; the next station starts with the
skipped jobs. Lines do not wait for each other: after each round of a few turns, those with a full station close it.
"""

from functools import partial
from typing import NamedTuple

import jax
import jax.numpy as jnp
from jax import Array, lax

from hrckernels.arrays import look_up, take
from hrckernels.decoding.genome import Genome, in_tiles, load_limits, next_crew
from hrckernels.decoding.job_list import (
    Scan,
    StationContext,
    end_of_list,
    job_of,
    placements_of,
    rewound,
    start_scan,
    take_turn,
)
from hrckernels.decoding.order import LAST, entries_of, ranks_of, sorted_rows
from hrckernels.interfaces import Site
from hrckernels.loops import counted, in_one_kernel, per_member, put, repeat
from hrckernels.partial import (
    PartialLines,
    account_for_station,
    evaluate,
    final_crew,
    open_station,
    start_lines,
    station_count,
    stations_after,
)
from hrckernels.step import load_of, missing_jobs
from hrckernels.tables import UNPLACED, Batch, Spec, Tables

TILE = 64  # lines decoded together on a CPU: their lists stay in its cache
TURNS = 5  # between two chances to close a station, which costs about one turn
GPU_ROUNDS_PER_TEST = 32


class _Round(NamedTuple):
    line: PartialLines  # its placements only say which jobs are wanted; the scan has the real ones
    scan: Scan
    opened: Array  # this and `may_overrun` are those of `StationContext`
    crews_tried: Array  # at this station, without placing a job; all crews at the end of the line
    may_overrun: Array
    violation: Array


def decode_linear(
    spec: Spec, tables: Tables, genomes: Genome, earliest: Array | None = None, consecutive: bool = False
) -> Batch:
    """`earliest [population, jobs]` holds each job back until that station.

    A `consecutive` station ends at the first job that is too long, and skips only those that it may not do.
    """
    return in_tiles(spec, partial(_decode_tile, spec, tables, consecutive), genomes, earliest, TILE)


def _decode_tile(
    spec: Spec, tables: Tables, consecutive: bool, genome: Genome, earliest: Array | None, _: Array
) -> Batch:
    line = start_lines(spec, tables, genome.branches)
    wanted = line.placements == UNPLACED
    keys = genome.keys if earliest is None else 1 - (earliest + (1 - genome.keys) / 2) / spec.slots
    ranks = ranks_of(spec, tables.arcs, keys.T, wanted.T)
    order = sorted_rows(spec, ranks)
    genes = jnp.clip(genome.modes, -1, len(spec.lanes)) << 1 | genome.cuts
    by_row, by_column = (line, genome, genes, earliest), (order, ranks, _last_due(spec, tables, ranks))
    arguments, axes = (tables, consecutive, by_row, by_column), (None, None, 0, 1)
    return evaluate(spec, tables, *per_member(spec, _build_lines, arguments, line.used.shape, axes))


def _build_lines(
    spec: Spec, tables: Tables, consecutive: bool, by_row: tuple, by_column: tuple
) -> tuple[PartialLines, Array]:
    """The whole lines and their violations, from arrays `[lines, ...]` and arrays `[..., lines]`."""
    (line, genome, genes, earliest), (order, ranks, last_due) = by_row, by_column
    wanted, zero, list_end = line.placements == UNPLACED, line.used, end_of_list(spec, len(tables.work))
    next_round = partial(_next_round, spec, tables, consecutive, genome, genes, earliest, ranks, last_due)

    def scan_all() -> _Round:
        entries = jnp.where(order == LAST, list_end, entries_of(order))
        scan = start_scan(spec, tables, entries, wanted, open_station(spec, tables, line))
        start = _Round(line, scan, zero, zero, zero > 0, zero)
        per_test = GPU_ROUNDS_PER_TEST if spec.gpu else 1
        return repeat(next_round, start, lambda state: _going(tables, state.line, state.crews_tried).any(), per_test)

    end = in_one_kernel(spec, scan_all)
    cells = placements_of(end.scan)
    whole = end.line._replace(placements=jnp.where(wanted & (cells >= 0), cells, line.placements))
    return whole, end.violation + missing_jobs(tables, end.scan.station)


def _going(tables: Tables, line: PartialLines, crews_tried: Array) -> Array:
    return (station_count(tables, line) < tables.stations) & (crews_tried < tables.crews)


def _next_round(
    spec: Spec,
    tables: Tables,
    consecutive: bool,
    genome: Genome,
    genes: Array,
    earliest: Array | None,
    ranks: Array,
    last_due: Array | None,
    state: _Round,
) -> _Round:
    line, (count, size) = state.line, genes.shape
    row, slot, list_end = jnp.arange(count), jnp.minimum(line.used, spec.slots - 1), end_of_list(spec, size)
    crew, crews_tried = next_crew(tables, line, genome.crews, state.crews_tried)
    active, is_last = _going(tables, line, crews_tried), stations_after(tables, line, crew) <= 0
    site, limits = Site(crew, line.used, jnp.bool_(False)), load_limits(tables, line, crew, genome.cycle)
    context = StationContext(site, state.opened, *limits, is_last, state.may_overrun, genes, earliest, consecutive)
    scan = state.scan._replace(row=jnp.where(active, state.scan.row, list_end))
    scan = counted(partial(take_turn, spec, tables, context), scan, TURNS)

    station, missing = scan.station, missing_jobs(tables, scan.station)
    is_full = (scan.skips_left <= 0) & (missing == 0) & ~is_last
    if last_due is not None:
        is_full &= look_up(ranks, job_of(spec, scan.entry, size), row) > look_up(last_due, slot, row)
    finished = active & (is_full | (scan.entry == list_end))
    closes, refused = finished & station.staffed, finished & ~station.staffed

    def recorded(table: Array, values: Array) -> Array:
        cell = row * spec.slots + slot
        kept = jnp.where(closes, values, take(table.reshape(-1), cell))
        return put(spec.gpu, table.reshape(-1), cell, kept).reshape(table.shape)

    crew = final_crew(tables, station, crew)
    line = account_for_station(tables, line, station, crew, genome.cycle, closes)
    line = line._replace(crews=recorded(line.crews, crew), loads=recorded(line.loads, load_of(tables, station)))
    scan, empty = rewound(spec, scan, finished), open_station(spec, tables, line)
    crews_tried = jnp.where(closes, 0, crews_tried + (refused & state.may_overrun))
    return _Round(
        line=line,
        scan=scan._replace(station=jax.tree.map(partial(jnp.where, closes), empty, station)),
        opened=state.opened + jnp.where(closes, station.span, 0),
        crews_tried=jnp.where(scan.entry == list_end, tables.crews, crews_tried),
        may_overrun=jnp.where(finished, refused & ~state.may_overrun, state.may_overrun),
        violation=state.violation + jnp.where(closes, missing, 0),
    )


def _last_due(spec: Spec, tables: Tables, ranks: Array) -> Array | None:
    """`[stations, lines]`: the highest rank of a job that no later station can do. A station scans at least to it."""
    if tables.station_range is None:
        return None
    due = jnp.minimum(tables.station_range[1], spec.slots - 1)
    return lax.cummax(jax.ops.segment_max(jnp.where(ranks == LAST, -1, ranks), due, spec.slots), 0)
