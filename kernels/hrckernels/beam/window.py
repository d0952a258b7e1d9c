"""The candidates of each line's next station.

A station can hold few jobs, and only ones with little undone work before them. So each line gets a window of such
jobs, and the cost of placing one no longer grows with the size of the problem.
"""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array, lax

from hrckernels.arrays import WORD_BITS, count_common, hashed, least, pack_bits, take, to_uniform
from hrckernels.beam.trial import Sizes, Trial
from hrckernels.graph import Waiting, WholeGraph, WindowGraph
from hrckernels.partial import PartialLines, due_in
from hrckernels.tables import FOLLOWS, FOLLOWS_FIRST, FOLLOWS_SECOND, LEADS, UNPLACED, Spec, Tables

FAR_AHEAD = 2  # stations; a job that is due sooner counts as nearer than it is


class Window(NamedTuple):
    """Arrays are `[groups, candidates]`."""

    graph: WholeGraph | WindowGraph
    waiting: Waiting
    jobs: Array | None  # None: all jobs
    todo: Array

    def of(self, values: Array) -> Array:
        """From `[groups or 1, jobs]` or `[jobs]`, the candidates' values: `[groups, 1, candidates]`."""
        values = jnp.broadcast_to(values, (len(self.todo), values.shape[-1]))
        return (values if self.jobs is None else take(values, jnp.arange(len(values))[:, None], self.jobs))[:, None]


def open_window(
    spec: Spec, tables: Tables, sizes: Sizes, trial: Trial, line: PartialLines, parent: Array, seed: Array
) -> Window:
    """The window of each line, repeated for the groups whose `parent [groups]` it is."""
    todo = line.placements == UNPLACED
    undone, size = pack_bits(todo), todo.shape[1]
    turned = [trial.backward, ~trial.backward] if spec.u_line else [trial.backward]
    links = [jnp.where(back, LEADS, FOLLOWS).astype(jnp.uint8) for back in turned]
    sides = [back.astype(jnp.int32) for back in turned]
    jobs = jnp.broadcast_to(jnp.arange(size), todo.shape)

    def count_undone(sets: Array) -> Array:
        if sizes.window in (0, size):
            return count_common(sets, undone)
        return lax.population_count(take(sets.T, jobs) & undone[:, None]).sum(-1, dtype=jnp.int32)

    if 0 < sizes.window < size:
        jobs = _nearest_jobs(spec, tables, sizes, line, sides, seed)
        todo = jnp.take_along_axis(todo, jobs, 1, mode="promise_in_bounds")
    waits_for = [count_undone(take(tables.before, side)) for side in sides]
    of_groups = take(jobs, parent) if 0 < sizes.window < size else None, take(todo, parent)
    if not sizes.window:
        waiting = tuple(jnp.repeat(take(count, parent)[:, None], sizes.fills, 1) for count in waits_for)
        return Window(WholeGraph(tables.links, tuple(links)), waiting, *of_groups)

    # Entry [line, j, i] holds the links from candidate i to candidate j.
    among = tables.links.T[None] if sizes.window == size else take(tables.links, jobs[:, None], jobs[:, :, None])
    live = pack_bits(todo)

    def sets_of(link: Array | int) -> Array:
        return pack_bits(among & link != 0) & live[:, None]

    def for_groups(sets: Array) -> tuple[Array, ...]:
        return tuple(take(word, parent)[:, None] for word in jnp.unstack(sets, axis=-1))

    def blocked_from_outside(sets: Array, count: Array) -> Array:
        """A job that waits for one outside the window is made to wait for itself."""
        outside = lax.population_count(sets).sum(-1, dtype=jnp.int32) < count
        return sets | jnp.where(outside[..., None], pack_bits(jnp.eye(sizes.window, dtype=bool)), 0)

    wanted = [FOLLOWS_FIRST, FOLLOWS_SECOND] if spec.parts > 1 else []
    graph = WindowGraph(
        sides=tuple(for_groups(blocked_from_outside(sets_of(k), n)) for k, n in zip(links, waits_for, strict=True)),
        links={link: for_groups(sets_of(link)) for link in wanted},
    )
    everything = jnp.full((len(parent), sizes.fills), 0xFFFFFFFF, jnp.uint32)
    return Window(graph, (everything,) * (sizes.window // WORD_BITS), *of_groups)


def _nearest_jobs(
    spec: Spec, tables: Tables, sizes: Sizes, line: PartialLines, sides: list[Array], seed: Array
) -> Array:
    """`[lines, window]`: the undone jobs with the fewest undone jobs before them."""
    todo = line.placements == UNPLACED
    undone, (count, size) = pack_bits(todo), todo.shape
    noise = to_uniform(hashed(seed, jnp.arange(count * size).reshape(count, size)))
    distance = noise + least(count_common(take(tables.far_before, side), undone) for side in sides)
    if tables.station_range:
        (release, due), station = tables.station_range, line.used[:, None]
        distance = jnp.where(due <= station, distance / size, distance + size * (release > station))
    if (ahead := due_in(tables, line)) is not None:
        distance = jnp.where(ahead <= 0, distance / size, distance * jnp.minimum(ahead, FAR_AHEAD) / FAR_AHEAD)
    # Positive floats order as their bits do; the job in the low bits makes each key distinct.
    mask = (1 << (size - 1).bit_length()) - 1
    keys = lax.bitcast_convert_type(jnp.where(todo, distance + 1, 1e9), jnp.int32) & ~mask | jnp.arange(size)
    if spec.gpu:
        return lax.sort(keys, is_stable=False)[:, : sizes.window] & mask

    def next_nearest(last: Array, _: None) -> tuple[Array, Array]:
        nearest = jnp.where(keys > last[:, None], keys, jnp.iinfo(jnp.int32).max).min(1)
        return nearest, nearest

    return lax.scan(next_nearest, jnp.zeros(count, jnp.int32), length=sizes.window)[1].T & mask
