"""Swap, insert and crossover, on a whole population at once. Where they act is an argument, so they draw nothing.

A permutation has three forms, each `[population, jobs]`: its *order* (the job at each place), its *places* (the
place of each job) and evenly spaced *keys*, which the decoder reads. Going between them takes no sort.
"""

import jax.numpy as jnp
from jax import Array, lax

from hrckernels.arrays import running_count, take


def keys_of(places: Array) -> Array:
    return 1 - (places + 0.5) / places.shape[1]


def places_of(keys: Array) -> Array:
    """The inverse of `keys_of`."""
    return jnp.minimum(((1 - keys) * keys.shape[1]).astype(jnp.int32), keys.shape[1] - 1)


def invert(permutations: Array) -> Array:
    """Places from an order, or an order from places."""
    return scatter(jnp.zeros_like(permutations), permutations, jnp.arange(permutations.shape[1]))


def gather(rows: Array, columns: Array) -> Array:
    """Each row's entries at its own `columns`, which are `[population]` or `[population, n]` and in range."""
    return take(rows, jnp.arange(len(rows)).reshape(-1, *[1] * (columns.ndim - 1)), columns)


def scatter(rows: Array, columns: Array, values: Array) -> Array:
    """`take_rows` with `values` at each row's own `columns [population, n]`; those past the end are dropped."""
    return rows.at[jnp.arange(len(rows))[:, None], columns].set(jnp.broadcast_to(values, columns.shape), mode="drop")


def mutate(rows: Array, column: Array, value: Array) -> Array:
    """Set one entry of each row. A column of −1 leaves the row as it is."""
    return jnp.where(jnp.arange(rows.shape[1]) == column[:, None], value[:, None], rows)


def nearest(keys: Array, target: Array) -> Array:
    """The column of each row's key that lies nearest to its `target`."""
    mask = (1 << (keys.shape[1] - 1).bit_length()) - 1
    # Floats that are not negative order as their bits do.
    distance = lax.bitcast_convert_type(abs(keys - target[:, None]), jnp.int32)
    return (distance & ~mask | jnp.arange(keys.shape[1])).min(1) & mask


def swap(rows: Array, first: Array, second: Array) -> Array:
    """Exchange two entries of each row."""
    return mutate(mutate(rows, first, gather(rows, second)), second, gather(rows, first))


def insert(places: Array, job: Array, target: Array) -> Array:
    """Move `job` to the place `target`; the jobs in between close the gap."""
    source, to = gather(places, job)[:, None], target[:, None]
    shifted = places - ((source < places) & (places <= to)) + ((to <= places) & (places < source))
    return mutate(shifted, job, target)


def order_crossover(places: Array, other: Array, start: Array, stop: Array) -> Array:
    """Keep each job outside the places `start` to `stop` − 1, and put those inside in the order that `other` has.

    If both parents respect precedence, so does the child.
    """
    inside = (start[:, None] <= places) & (places < stop[:, None])
    earlier = running_count(scatter(jnp.zeros_like(inside), other, inside))
    return jnp.where(inside, start[:, None] + gather(earlier, other) - 1, places)


def one_point_crossover(rows: Array, other: Array, point: Array) -> Array:
    """Each row up to `point`, and the other parent's from there on."""
    return jnp.where(jnp.arange(rows.shape[1]) < point[:, None], rows, other)


def shuffle_tail(keys: Array, place: Array, noise: Array) -> Array:
    """Keep the jobs before `place`, and give the rest lower keys in the order of `noise`, which lies in 0..1."""
    edge = 1 - place[:, None] / keys.shape[1]
    return jnp.where(keys > edge, keys, noise * edge)
