"""Keeping task orders within precedence."""

import jax.numpy as jnp
from jax import Array, lax

from hrckernels.arrays import WORD_BITS, any_of, pack_bits, take, unpack_bits
from hrckernels.operators.permutations import keys_of, mutate, scatter


def members_of(sets: Array, job: Array) -> Array:
    """From bit sets `[words, jobs]`, the set of each `job [population]`, as booleans `[population, jobs]`."""
    return unpack_bits(take(sets.T, job))


def window(sets: Array, job: Array, values: Array, counted: Array | bool, most: Array) -> tuple[Array, Array]:
    """The highest of `values [population, jobs]` before each `job` (or −1), and the lowest after it (or `most`).

    `sets [2, words, jobs]` holds each job's predecessors and successors, of which only the `counted` matter.
    """
    before, after = (members_of(side, job) & counted for side in sets)
    return jnp.where(before, values, -1).max(1), jnp.where(after, values, most).min(1)


def repair(sides: Array, sequences: Array, wanted: Array, noise: Array) -> Array:
    """Keys for `sequences [population, jobs]` with blanks (−1), repeats and broken precedence (Ranganathan et al.).

    Read from the left, a job stays if it is `wanted`, new, and all its predecessors have stayed. All others follow
    in the order of `noise`. `sides [1 or 2, words, jobs]` holds the predecessors; a U line adds the successors.
    """
    jobs = sequences.shape[1]
    by_job = sides.transpose(0, 2, 1)

    def read(todo: Array, job: Array) -> tuple[Array, Array]:
        # XLA defines a shift by 32 or more as zero, so a blank has no bit.
        bit = jnp.uint32(1) << (job[:, None] - WORD_BITS * jnp.arange(todo.shape[1])).astype(jnp.uint32)
        free = any_of((take(side, jnp.maximum(job, 0)) & todo == 0).all(1) for side in by_job)
        stays = free & (bit & todo != 0).any(1)
        return jnp.where(stays[:, None], todo & ~bit, todo), stays

    stays = lax.scan(read, pack_bits(wanted), sequences.T)[1].T
    high = (1 + keys_of(jnp.arange(jobs)[None])) / 2
    return scatter(noise / 2, jnp.where(stays, sequences, jobs), high)


def topological_places(before: Array, keys: Array) -> Array:
    """The places that result from always taking the open job of the highest key. `before` is `[words, jobs]`."""
    jobs = keys.shape[1]
    follows = members_of(before, jnp.arange(jobs)).T.astype(jnp.int16)

    def take_next(place: Array, state: tuple[Array, Array]) -> tuple[Array, Array]:
        places, waiting = state
        job = jnp.argmax(jnp.where((waiting == 0) & (places < 0), keys, -jnp.inf), axis=1)
        return mutate(places, job, jnp.full_like(job, place)), waiting - take(follows, job)

    waiting = jnp.broadcast_to(follows.sum(0, dtype=jnp.int16), keys.shape)
    return lax.fori_loop(0, jobs, take_next, (jnp.full(keys.shape, -1, jnp.int32), waiting))[0]
