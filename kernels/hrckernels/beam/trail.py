"""A pheromone trail of which crews do which jobs, for problems on which every crew is scarce.

Times alone overrate a crew that is fast at jobs which precedence keeps apart. The stations that survive in a sweep
from one end show what each crew is really good for, which guides the next sweep from the other end.
"""

import jax.numpy as jnp
from jax import Array, nn

from hrckernels.arrays import hashed, take, to_uniform
from hrckernels.beam.trial import Sizes, Trial
from hrckernels.partial import PartialLines, last_station
from hrckernels.tables import LineArrays, Tables, station_of

KEPT = 0.3  # of a trail, at each new sweep in its direction
# Each sweep draws this, in doublings. With a fixed value, a run stays with its first good order of the crews.
LEAST_LOYALTY, MOST_LOYALTY = -1, 3  # to the crews of the best line
PRIOR_VISITS = 0.2  # a job that few stations have done says little about its crews
WEAKEST, STRONGEST, TRAIL_POWER = 0.4, 8, 1.1  # the factor runs from about a third to ten: no crew is ruled out
_LOYALTY = 3  # a stream of random numbers


def empty_trail(tables: Tables, sizes: Sizes) -> Array:
    """`[2, crews, jobs]`: for each direction, how often a crew did a job."""
    return jnp.zeros((2, *tables.duration.shape[::2]) if sizes.scarce else (2, 1, 1), jnp.float32)


def deposit(trail: Array, trial: Trial, lines: PartialLines) -> Array:
    """Add the last station of each line."""
    crew, jobs, _ = last_station(lines)
    laid = nn.one_hot(crew, trail.shape[1], axis=0) @ jobs.astype(jnp.float32) / (trial.tiles * len(crew))
    return trail.at[trial.backward.astype(jnp.int32)].add(laid)


def evaporate(trail: Array, trial: Trial) -> Array:
    return trail.at[trial.backward.astype(jnp.int32)].multiply(KEPT)


def affinity(trail: Array, trial: Trial, best: LineArrays, known: Array) -> Array:
    """`[crews, jobs]`: a factor on a crew's saving, by the other direction's trail and the `best` line, if `known`."""
    other = take(trail, 1 - trial.backward.astype(jnp.int32))
    share = other / (other.sum(0) + PRIOR_VISITS)
    crew = take(best.crews, station_of(jnp.maximum(best.placements, 0)))
    in_best = known & (crew == jnp.arange(len(other))[:, None])
    loyalty = LEAST_LOYALTY + (MOST_LOYALTY - LEAST_LOYALTY) * to_uniform(hashed(trial.seed, _LOYALTY))
    return (WEAKEST + STRONGEST * share) ** TRAIL_POWER * jnp.exp2(in_best * loyalty)
