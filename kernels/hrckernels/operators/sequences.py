"""The arithmetic of Ranganathan et al. (2022) on sequences `[population, places]`.

A *velocity* says, place by place, what to write there; BLANK means nothing. Sums may repeat or lose jobs, which
`precedence.repair` corrects.
"""

import jax.numpy as jnp
from jax import Array

BLANK = -1


def subtract(target: Array, own: Array) -> Array:
    """The velocity that turns `own` into `target`."""
    return jnp.where(target == own, BLANK, target)


def multiply(coefficient: Array, velocity: Array, noise: Array) -> Array:
    """Keep each entry with the probability `coefficient [population]`, given uniform `noise`."""
    return jnp.where(noise < coefficient[:, None], velocity, BLANK)


def add(own: Array, velocity: Array) -> Array:
    """Write a velocity over a sequence, or over another velocity."""
    return jnp.where(velocity == BLANK, own, velocity)


def mixed_difference(first: Array, second: Array, coefficient: Array, noise: Array) -> Array:
    """TLBO's `first` − `coefficient` × `second`: blank where they agree, else the second's entry by that chance."""
    return jnp.where(first == second, BLANK, jnp.where(noise < coefficient[:, None], second, first))


def repel(own: Array, other: Array, coefficient: Array, noise: Array) -> Array:
    """A step away from `other`: forget, by that chance, each entry that the two share."""
    return jnp.where((own == other) & (noise < coefficient[:, None]), BLANK, own)


def mean(orders: Array, noise: Array) -> Array:
    """`[1, places]`: the rounded mean job at each place; a repeat gives way to an unused job, by `noise [jobs]`."""
    jobs = orders.shape[1]
    place, rounded = jnp.arange(jobs), jnp.round(orders.mean(0)).astype(jnp.int32)
    first = jnp.full(jobs, jobs).at[rounded].min(place)
    repeat = first[rounded] != place
    unused = jnp.argsort(jnp.where(first == jobs, noise, 2))
    return jnp.where(repeat, unused[jnp.cumsum(repeat) - 1], rounded)[None]
