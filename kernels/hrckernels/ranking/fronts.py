"""Non-dominated ranks and crowding distances (Deb et al. 2002), with memory linear in the number of points.

Points are int32 `[points, objectives]`, all minimised. In lexicographic order a point can be dominated only by earlier
ones, and its rank is one more than the highest rank among those that dominate it. So the sorted points are ranked
block by block. A block is first compared with all earlier blocks, in parallel. One pass over its own points follows.
"""

from collections.abc import Callable, Sequence

import jax
import jax.numpy as jnp
from jax import Array, lax

from hrckernels.arrays import WORD_BITS, Tree, all_of, take
from hrckernels.loops import in_one_block
from hrckernels.tables import Spec

LARGEST = 2**31 - 1
ON_CPU = Spec(objectives=(), lanes=())  # the ranking reads only a spec's device
# Points in a block. On a CPU, the pass inside a block costs the square of its size. On a GPU, blocks cost launches.
_CPU_BLOCK_OF_TWO, _CPU_BLOCK_OF_MANY, _GPU_BLOCK = 32, 512, 2048
_UNROLLED_BLOCKS = 16  # enough for a GPU's default population; a loop's bookkeeping would double the launches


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
    return jnp.argmax(is_lexicographic_best([points[:, k] for k in range(points.shape[1])], among, first))


def is_lexicographic_best(columns: Sequence[Array], among: Array, first: int) -> Array:
    """All such rows, as flags. `columns` has a vector for each objective."""
    for values in (columns[first], *columns[:first], *columns[first + 1 :]):
        among &= values == jnp.where(among, values, LARGEST).min()
    return among


def undominated(points: Array, spec: Spec = ON_CPU) -> Array:
    """`[points]`: whether each lies on the first front."""
    if points.shape[1] == 1:
        return points[:, 0] == points.min()
    if not spec.gpu:
        return ranks(points) == 0
    order = sorted_by(*points.T)
    ordered = points[order]
    first_copy = lax.cummax(jnp.where(_differs_from_previous(ordered), jnp.arange(len(points)), 0))
    return jnp.zeros(len(points), bool).at[order].set(~covered_by_earlier(ordered)[first_copy])


def covered_by_earlier(ordered: Array) -> Array:
    """For points in lexicographic order: whether an earlier point dominates or equals each."""
    place = jnp.arange(len(ordered))
    if ordered.shape[1] == 2:
        return (jnp.roll(lax.cummin(ordered[:, 1]), 1) <= ordered[:, 1]) & (place > 0)
    # On a GPU, XLA fuses the comparisons into the reduction, so this matrix is never stored.
    return (covers(ordered, ordered) & (place[:, None] < place)).any(axis=0)


def ranks(points: Array, spec: Spec = ON_CPU) -> Array:
    """The front of each point, from 0 for those that none dominates: int32 `[points]`. Equal points share a front."""
    return _ranks_and_firsts(points, spec)[0]


def _differs_from_previous(ordered: Array) -> Array:
    return (ordered != jnp.roll(ordered, 1, axis=0)).any(axis=1).at[0].set(True)


def _ranks_and_firsts(points: Array, spec: Spec) -> tuple[Array, Array]:
    """The ranks, and whether each point is the first of its copies."""
    count, objectives = points.shape
    order = sorted_by(*points.T)
    ordered = points[order]
    distinct = _differs_from_previous(ordered)
    place = jnp.cumsum(distinct) - 1
    if objectives > 1:
        size = min(count, _CPU_BLOCK_OF_TWO if objectives == 2 else _CPU_BLOCK_OF_MANY)
        if spec.gpu:  # a kernel's arrays have a power of two as their length
            size = min(1 << count.bit_length(), _GPU_BLOCK)
        padded = count + -count % size
        # The order already holds the first objective. Equal points get one place. Padding is last, and dominates none.
        rest = jnp.zeros((padded, objectives - 1), points.dtype).at[place].set(ordered[:, 1:])
        rank_blocks = _rank_two if objectives == 2 else _rank_many
        place = rank_blocks(spec, rest.reshape(-1, size, objectives - 1), place[-1] + 1).ravel()[place]
    return jnp.zeros(count, jnp.int32).at[order].set(place), jnp.zeros(count, bool).at[order].set(distinct)


def _each_block(spec: Spec, blocks: Array, count: Array, turn: Callable[[Array, Tree], Tree], start: Tree) -> Tree:
    """A CPU skips the blocks that hold only padding. A GPU would then wait for the host after each block."""
    if spec.gpu:
        return lax.fori_loop(0, len(blocks), turn, start, unroll=_UNROLLED_BLOCKS if spec.kernels else 1)
    return lax.fori_loop(0, (count - 1) // blocks.shape[1] + 1, turn, start)


def _rank_two(spec: Spec, blocks: Array, count: Array) -> Array:
    """A front dominates a later point exactly if its lowest second objective does, and those rise front by front."""

    def rank_block(index: Array, state: tuple[Array, Array]) -> tuple[Array, Array]:
        rank, lowest = state
        values = blocks[index, :, 0]
        least = jnp.searchsorted(lowest, values, side="right", method="scan_unrolled")
        found = _rank_inside(spec, blocks[index], least, count - index * len(values))
        return rank.at[index].set(found), lowest.at[found].min(values)

    start = jnp.zeros(blocks.shape[:2], jnp.int32), jnp.full(blocks.size, LARGEST)
    return _each_block(spec, blocks, count, rank_block, start)[0]


def _rank_many(spec: Spec, blocks: Array, count: Array) -> Array:
    def rank_block(index: Array, rank: Array) -> Array:
        def behind(earlier: Array) -> Array:
            """The ranks that this block's points must at least have, because of an earlier block."""
            dominates = covers(blocks[earlier], blocks[index]) & (earlier < index)
            return jnp.where(dominates, rank[earlier][:, None] + 1, 0).max(axis=0)

        if spec.gpu:  # one fused reduction, which stores no matrix
            least = jax.vmap(behind)(jnp.arange(len(blocks))).max(axis=0)
        else:
            least = lax.fori_loop(0, index, lambda earlier, least: jnp.maximum(least, behind(earlier)), rank[index])
        return rank.at[index].set(_rank_inside(spec, blocks[index], least, count - index * len(least)))

    return _each_block(spec, blocks, count, rank_block, jnp.zeros(blocks.shape[:2], jnp.int32))


def _rank_inside(spec: Spec, block: Array, least: Array, count: Array) -> Array:
    """Raise the ranks `least` until they respect dominance inside the block too. Only `count` points are real."""
    if spec.kernels:
        return in_one_block(spec.kernels, _rank_in_kernel, list(block.T), least, count[None])
    dominates = jnp.triu(covers(block, block), 1)

    def push_down(point: Array, rank: Array) -> Array:
        return jnp.maximum(rank, jnp.where(dominates[point], rank[point] + 1, 0))

    return lax.fori_loop(0, len(block), push_down, least)


def _rank_in_kernel(columns: list[Array], least: Array, count: Array) -> Array:
    """The same pass. A kernel has no room for the matrix, and cannot index the ranks, which are in registers."""
    place, values = jnp.arange(least.shape[0]), [column[...] for column in columns]

    def push_down(point: Array, rank: Array) -> Array:
        covered = all_of(column[point] <= others for column, others in zip(columns, values, strict=True))
        own = jnp.where(place == point, rank, 0).max()
        return jnp.where(covered & (place > point), jnp.maximum(rank, own + 1), rank)

    return lax.fori_loop(0, jnp.minimum(count[0], len(place)), push_down, least[...])


def crowding(points: Array, rank: Array, gpu: bool = False) -> Array:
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
    together = points.shape[1] if gpu else None  # a GPU sorts by all objectives in the same launches
    return lax.map(lambda values: along(values, sorted_by(rank, values)), points.T, batch_size=together).sum(axis=0)


def best_first(points: Array, spec: Spec = ON_CPU) -> Array:
    """Indices in NSGA-II's order of merit: by front, and within a front from the least crowded.

    With several objectives, a point that repeats an earlier one comes after all that do not. Objectives are whole
    numbers, so copies of a few points would otherwise soon fill a population.
    """
    if points.shape[1] == 1:
        return sorted_by(points[:, 0])
    rank, first = _ranks_and_firsts(points, spec)
    rank = jnp.where(first, rank, rank + len(points))
    # Floats that are not negative sort as their bits do.
    return sorted_by(rank, -lax.bitcast_convert_type(crowding(points, rank, spec.gpu), jnp.int32))
