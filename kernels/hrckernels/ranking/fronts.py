"""Non-dominated ranks and crowding distances (Deb et al. 2002), with memory linear in the number of points.

Points are int32 `[points, objectives]`, all minimised. In lexicographic order a point can be dominated only by earlier
ones, and its rank is one more than the highest among its dominators. So one pass over blocks of the sorted points
ranks them all, with no dominance matrix larger than a tile.
"""

import jax
import jax.numpy as jnp
from jax import Array, lax

from hrckernels.arrays import WORD_BITS, take

LARGEST = 2**31 - 1
_BLOCK_OF_TWO = 32  # a block of two objectives costs its square; one of more objectives also meets every earlier block
_BLOCK_OF_MANY = 512


def covers(first: Array, second: Array) -> Array:
    """Whether each of `first [a, objectives]` is at least as good in every objective as each of `second`: `[a, b]`."""
    covered = first[:, None, 0] <= second[None, :, 0]
    for objective in range(1, first.shape[1]):
        covered &= first[:, None, objective] <= second[None, :, objective]
    return covered


def sorted_by(*columns: Array) -> Array:
    """The indices that sort by the first int32 column, then the second, and so on; ties keep their order."""
    return lax.platform_dependent(columns, cpu=_radix_sort, default=lambda columns: jnp.lexsort(columns[::-1]))


def _radix_sort(columns: tuple[Array, ...]) -> Array:
    """On a CPU, XLA sorts one array ten times as fast as several. So the keys hold a digit and a place."""
    order = places = jnp.arange(len(columns[0]), dtype=jnp.uint32)
    place_bits = max(len(places) - 1, 1).bit_length()

    def by_lowest_digit(state: tuple[Array, Array]) -> tuple[Array, Array]:
        digits, order = state
        source = lax.sort(digits << place_bits | places, is_stable=False) & (2**place_bits - 1)
        return take(digits, source) >> (WORD_BITS - place_bits), take(order, source)

    for column in reversed(columns):
        digits = take(column - column.min(), order).astype(jnp.uint32)
        _, order = lax.while_loop(lambda state: state[0].any(), by_lowest_digit, (digits, order))
    return order.astype(jnp.int32)


def lexicographic_best(points: Array, among: Array, first: int = 0) -> Array:
    """The row of `among` that is best in objective `first`, then in the others in their order."""
    for objective in (first, *(other for other in range(points.shape[1]) if other != first)):
        values = points[:, objective]
        among &= values == jnp.where(among, values, LARGEST).min()
    return jnp.argmax(among)


def undominated(points: Array, gpu: bool = False) -> Array:
    """`[points]`: whether each lies on the first front."""
    return points[:, 0] == points.min() if points.shape[1] == 1 else ranks(points, gpu) == 0


def ranks(points: Array, gpu: bool = False) -> Array:
    """The front of each point, from 0 for those that none dominates: int32 `[points]`. Equal points share a front."""
    return _ranks_and_firsts(points, gpu)[0]


def _ranks_and_firsts(points: Array, gpu: bool) -> tuple[Array, Array]:
    count, objectives = points.shape
    order = sorted_by(*points.T)
    ordered = points[order]
    distinct = (ordered != jnp.roll(ordered, 1, axis=0)).any(axis=1).at[0].set(True)
    place = jnp.cumsum(distinct) - 1
    if objectives > 1:
        size = min(count, _BLOCK_OF_TWO if objectives == 2 else _BLOCK_OF_MANY)
        padded = count + -count % size
        # The order has settled the first objective. Equal points land on one place; padding comes last, so it is inert.
        rest = jnp.zeros((padded, objectives - 1), points.dtype).at[place].set(ordered[:, 1:])
        rank_blocks = _rank_two if objectives == 2 else _rank_many
        # Blocks of nothing but padding need no ranks, but on a GPU a counted loop gains more than that saves.
        used = None if gpu else place[-1] // size + 1
        place = rank_blocks(rest.reshape(-1, size, objectives - 1), used).ravel()[place]
    return jnp.zeros(count, jnp.int32).at[order].set(place), jnp.zeros(count, bool).at[order].set(distinct)


def _rank_two(blocks: Array, used: Array | None) -> Array:
    """A front dominates a later point exactly if its lowest second objective does, and those rise front by front."""

    def rank_block(index: Array, state: tuple[Array, Array]) -> tuple[Array, Array]:
        rank, lowest = state
        values = blocks[index, :, 0]
        found = _settle(blocks[index], jnp.searchsorted(lowest, values, side="right", method="scan_unrolled"))
        return rank.at[index].set(found), lowest.at[found].min(values)

    start = jnp.zeros(blocks.shape[:2], jnp.int32), jnp.full(blocks.size, LARGEST)
    return lax.fori_loop(0, len(blocks) if used is None else used, rank_block, start)[0]


def _rank_many(blocks: Array, used: Array | None) -> Array:
    def rank_block(index: Array, rank: Array) -> Array:
        def meet(earlier: Array, least: Array) -> Array:
            dominates = covers(blocks[earlier], blocks[index]) & (earlier < index)
            return jnp.maximum(least, _below(dominates, rank[earlier]))

        least = lax.fori_loop(0, len(blocks) if used is None else index, meet, rank[index])
        return rank.at[index].set(_settle(blocks[index], least))

    return lax.fori_loop(0, len(blocks) if used is None else used, rank_block, jnp.zeros(blocks.shape[:2], jnp.int32))


def _settle(block: Array, least: Array) -> Array:
    """Raise the ranks `least`, which earlier blocks force, until they also respect dominance inside the block."""
    dominates = jnp.triu(covers(block, block), 1)

    def push_down(point: Array, rank: Array) -> Array:
        return jnp.maximum(rank, jnp.where(dominates[point], rank[point] + 1, 0))

    return lax.fori_loop(0, len(block), push_down, least)


def _below(dominates: Array, rank: Array) -> Array:
    return jnp.where(dominates, rank[:, None] + 1, 0).max(axis=0)


def crowding(points: Array, rank: Array) -> Array:
    """Each point's crowding distance within its front: float32 `[points]`, infinite at the ends of a front.

    It sums, over objectives, the gap between the point's two neighbours as a share of the front's range.
    """
    count = len(points)

    def along(values: Array, order: Array) -> Array:
        front, value = rank[order], values[order]
        first = (front != jnp.roll(front, 1)).at[0].set(True)
        number = jnp.cumsum(first) - 1
        extent = jax.ops.segment_max(value, number, count) - jax.ops.segment_min(value, number, count)
        gap = abs(jnp.roll(value, -1) - jnp.roll(value, 1)) / jnp.maximum(extent[number], 1)
        return jnp.zeros(count).at[order].set(jnp.where(first | jnp.roll(first, -1), jnp.inf, gap))

    if points.shape[1] == 2:  # along a front, one objective falls as the other rises
        order = sorted_by(rank, points[:, 0])
        return along(points[:, 0], order) + along(points[:, 1], order)
    return lax.map(lambda values: along(values, sorted_by(rank, values)), points.T).sum(axis=0)


def best_first(points: Array, gpu: bool = False) -> Array:
    """Indices in NSGA-II's order of merit: by front, and within a front from the least crowded.

    With several objectives, a point that repeats an earlier one comes after all that do not. Objectives are whole
    numbers, so copies of a few points would otherwise soon fill a population.
    """
    if points.shape[1] == 1:
        return sorted_by(points[:, 0])
    rank, first = _ranks_and_firsts(points, gpu)
    rank = jnp.where(first, rank, rank + len(points))
    # Floats that are not negative sort as their bits do.
    return sorted_by(rank, -lax.bitcast_convert_type(crowding(points, rank), jnp.int32))
