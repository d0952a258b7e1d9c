"""Migrating birds optimisation (Duman et al. 2012). Bird 0 leads a V; odd birds form one wing, even ones the other."""

import jax.numpy as jnp
from jax import Array, lax


def share_neighbours(costs: Array, own: Array, k: int, x: int, share_equals: bool) -> Array:
    """`[flocks, birds]`: the column of `costs` that is the best one available to each bird.

    A row of `costs` holds the leader's `k` neighbours, then `k − x` of each other bird. Of those that a bird does not
    take, it passes the best `x` to the bird behind; without `share_equals`, none that costs the same as its `own`.
    """
    flocks, birds = own.shape
    columns = jnp.broadcast_to(jnp.arange(costs.shape[1]), costs.shape)

    def choose(cost: Array, column: Array, own: Array) -> tuple[Array, tuple[Array, ...]]:
        cost, column = lax.sort((cost, column))
        rest = cost[..., 1:] if share_equals else jnp.where(cost[..., 1:] == own[..., None], jnp.inf, cost[..., 1:])
        return column[..., 0], lax.sort((rest, column[..., 1:]))

    def pass_on(received: tuple[Array, ...], pair: tuple[Array, ...]) -> tuple[tuple[Array, ...], Array]:
        cost, column = (jnp.concatenate(parts, axis=-1) for parts in zip(pair[:2], received, strict=True))
        best, rest = choose(cost, column, pair[2])
        return tuple(part[..., :x] for part in rest), best

    def by_pair(values: Array, each: int) -> Array:
        return values[:, : (birds - 1) * each].reshape(flocks, birds // 2, 2, each).swapaxes(0, 1)

    leaders, rest = choose(costs[:, :k], columns[:, :k], own[:, 0])
    passed = tuple(part[:, : 2 * x].reshape(flocks, x, 2).swapaxes(1, 2) for part in rest)
    pairs = by_pair(costs[:, k:], k - x), by_pair(columns[:, k:], k - x), by_pair(own[:, 1:], 1)[..., 0]
    followers = lax.scan(pass_on, passed, pairs)[1]
    return jnp.concatenate([leaders[:, None], followers.swapaxes(0, 1).reshape(flocks, birds - 1)], axis=1)


def new_leader(flocks: Array, wing: Array) -> Array:
    """Move each leader to the end of a `wing [flocks]` (0 for the odd birds), and that wing's birds forward."""
    bird, first = jnp.arange(flocks.shape[1]), 1 + wing[:, None]
    behind = jnp.where(bird == 0, first, jnp.where(bird % 2 == first % 2, bird + 2, bird))
    return jnp.take_along_axis(flocks, jnp.where(behind < flocks.shape[1], behind, 0), axis=1)
