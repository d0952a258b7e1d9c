"""Selection and replacement operators. Points are `[population, objectives]`; lower is better."""

import jax.numpy as jnp
from jax import Array, lax

from hrckernels.ranking.fronts import lexicographic_best


def tournament(costs: Array, first: Array, second: Array) -> Array:
    """The cheaper of each pair of indices into `costs`; the first on a tie."""
    return jnp.where(costs[second] < costs[first], second, first)


def metropolis(rise: Array, temperature: Array, noise: Array) -> Array:
    """Accept a cost that does not rise, and another with the probability exp(−rise / temperature)."""
    return (rise <= 0) | (noise < jnp.exp(-rise / temperature))


def dominates(first: Array, second: Array) -> Array:
    """Pareto dominance, row by row."""
    return (first <= second).all(-1) & (first < second).any(-1)


def replaces(new: Array, old: Array, coin: Array) -> Array:
    """Whether `new` is at least as good in every objective; where each is better in one, `coin` decides."""
    return (new <= old).all(-1) | (coin & (new < old).any(-1))


def extremes(points: Array) -> Array:
    """`[objectives]`: the row that is the lexicographic best of each objective."""
    everyone = jnp.ones(len(points), bool)
    return jnp.stack([lexicographic_best(points, everyone, first) for first in range(points.shape[1])])


def greedy(costs: Array, owners: Array, own_costs: Array) -> Array:
    """For each member `[groups, members]`, the cheapest of the candidates `[groups, candidates]` that it owns.

    That is −1 if all of them cost more than the member does.
    """
    offers = jnp.where(owners[:, None, :] == jnp.arange(own_costs.shape[1])[:, None], costs[:, None, :], jnp.inf)
    cheapest = offers.min(2)
    return jnp.where((cheapest <= own_costs) & (cheapest < jnp.inf), offers.argmin(2), -1)


def repeats(labels: Array) -> Array:
    """Which of `labels [groups, n]` occur earlier in their row."""
    return jnp.tril(labels[:, :, None] == labels[:, None, :], -1).any(2)


def later_copies(labels: Array) -> Array:
    """Which of `labels [population]` occur earlier too. Unlike `repeats`, it needs no table of all pairs."""
    order = jnp.argsort(labels)
    return jnp.zeros(len(labels), bool).at[order[1:]].set(labels[order[1:]] == labels[order[:-1]])


def best_distinct(costs: Array, labels: Array, count: int) -> Array:
    """The `count` cheapest columns of each row. One whose label repeats an earlier one is taken only to fill up."""
    columns = jnp.broadcast_to(jnp.arange(costs.shape[1]), costs.shape)
    return lax.sort((repeats(labels), costs, columns), num_keys=2)[2][:, :count]
