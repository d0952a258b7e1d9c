"""The weights of the priority rules by which stations are filled.

Each fill has its own, scattered around a mean that moves towards the fills that survive. So the weights adapt
to the problem, and to the part of the line that the sweep has reached.
"""

from typing import Any, NamedTuple

import jax.numpy as jnp
from jax import Array

from hrckernels.arrays import hashed, take, to_uniform


class PriorityWeights(NamedTuple):
    """A number for each priority rule."""

    noise: Any
    positional_weight: Any  # jobs with much work after them
    task_time: Any  # long jobs
    speed: Any  # jobs that this lane does faster than later stations would
    waiting: Any  # against making an operator wait
    idle_time: Any  # against a gap at the end that no job can fill
    lane_noise: Any
    single_lane: Any  # for or against one operator alone, after the first
    pair_lane: Any  # for or against two together


# Lost time weighs most, because it is what a station wastes.
INITIAL = PriorityWeights(1.0, 0.5, 0.7, 1.5, 4.0, 4.0, 0.25, 0.6, 0.6)
SPREAD = 2  # doublings around the mean; the noise has none, and so sets the scale
LEARNING_RATE = 0.2  # the mean follows within about five stations
FORGETTING = 0.03  # for each step: a weight that no longer matters drifts back
MOST_DOUBLINGS = 4  # no rule is ever switched off for good


class WeightDistribution(NamedTuple):
    """In doublings of INITIAL. Offsets are drawn a step ahead, or XLA would hash them at each use."""

    mean: Array  # [rules]
    offsets: Array  # [rules, fills] each fill's difference from the mean


def first_distribution(fills: int) -> WeightDistribution:
    return WeightDistribution(jnp.zeros(len(INITIAL), jnp.float32), jnp.zeros((len(INITIAL), fills), jnp.float32))


def weights_of(distribution: WeightDistribution, shape: tuple[int, ...]) -> PriorityWeights:
    """The weights of a `shape` of fills, whose sizes sum to 1. Those of lanes can be negative."""
    doublings = PriorityWeights(*(distribution.mean[:, None] + distribution.offsets).reshape(-1, *shape))
    factors = PriorityWeights(*map(jnp.exp2, doublings))
    factors = factors._replace(single_lane=doublings.single_lane, pair_lane=doublings.pair_lane)
    weights = [initial * factor for initial, factor in zip(INITIAL, factors, strict=True)]
    share = 1 / sum(map(abs, weights))
    return PriorityWeights(*(share * weight for weight in weights))


def learn(distribution: WeightDistribution, fills: Array, survived: Array, seed: Array) -> WeightDistribution:
    """Move the mean towards the offsets of those `fills` that `survived`, and draw new offsets."""
    mean, offsets = distribution
    step = jnp.where(survived, take(offsets, slice(None), fills), 0).sum(1) / jnp.maximum(survived.sum(), 1)
    mean = jnp.clip((1 - FORGETTING) * mean + LEARNING_RATE * step, -MOST_DOUBLINGS, MOST_DOUBLINGS)
    draws = to_uniform(hashed(seed + jnp.arange(offsets.size, dtype=jnp.uint32).reshape(offsets.shape)))
    return WeightDistribution(mean, (2 * draws - 1) * (SPREAD * (jnp.arange(len(mean)) > 0))[:, None])
