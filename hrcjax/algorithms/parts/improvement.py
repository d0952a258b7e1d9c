"""The two improvement rules of Li and Wang's swarm."""

import jax.numpy as jnp
from jax import Array

from hrcjax.algorithms.interface import Run
from hrcjax.algorithms.parts.members import Members, from_archive
from hrckernels.arrays import select, take
from hrckernels.decoding.genome import Genome
from hrckernels.operators.permutations import gather, places_of, swap
from hrckernels.operators.precedence import window
from hrckernels.random_stream import RandomStream
from hrckernels.ranking.fronts import LARGEST

EXPANDING_SHARE = 8  # one particle in this many takes part in set expansion


def exchange_tasks(run: Run, rng: RandomStream, members: Members) -> Genome:
    """Swap a random task with one at a later station, where precedence allows it and the two crews gain by it.

    They gain if the two tasks then take less time or, in the same time, less energy.
    """
    tables, genomes, stations = run.tables, members.genomes, members.stations.astype(jnp.int32)
    places, done = places_of(genomes.keys), stations >= 0
    first = rng.among(done)
    crews = gather(genomes.crews, jnp.maximum(stations, 0))
    own_crew, jobs = gather(crews, first)[:, None], jnp.arange(places.shape[1])

    def saving(table: Array) -> Array:
        """`[population, jobs]`, for `table [crews, jobs]`."""
        before = take(table, own_crew, first[:, None]) + take(table, crews, jobs)
        return before - take(table, crews, first[:, None]) - take(table, own_crew, jobs)

    time = saving(tables.duration.min(1).astype(jnp.float32))
    gains = time > 0
    if run.spec.energy:
        fastest = tables.duration.argmin(1, keepdims=True)
        gains |= (time == 0) & (saving(jnp.take_along_axis(tables.energy, fastest, 1)[:, 0]) > 0)
    successor = window(tables.before, first, places, done, tables.jobs)[1]
    partners = gains & (stations > gather(stations, first)[:, None]) & (places < successor[:, None])
    second = rng.among(partners)
    allowed = partners.any(1) & (window(tables.before, second, places, done, tables.jobs)[0] < gather(places, first))
    return genomes._replace(keys=swap(genomes.keys, first, jnp.where(allowed, second, first)))


def expand_set(run: Run, rng: RandomStream, genomes: Genome) -> tuple[Genome, Array]:
    """Let some particles decode the two lines beside the front's widest gap, at the cycle time midway between them.

    Also returns that cycle time for those particles, and 0 for the others.
    """
    count, cycles = len(genomes.cycle), run.archive.points[:, run.spec.objectives.index("cycle_time")]
    ends, middle, wide = widest_gap(cycles, run.archive.filled, run.number("expansion"))
    beside = from_archive(run, ends[rng.below(2, count)])._replace(cycle=jnp.full(count, middle))
    expanding = wide & rng.chance(1 / EXPANDING_SHARE, count)
    return select(expanding, beside, genomes), jnp.where(expanding, middle, 0)


def widest_gap(values: Array, filled: Array, factor: Array) -> tuple[Array, Array, Array]:
    """The two rows beside the widest gap, its middle, and whether it is over `factor` times the mean gap."""
    order = jnp.argsort(jnp.where(filled, values, LARGEST))
    gaps = jnp.where(filled[order][1:], jnp.diff(values[order]), 0)
    widest = jnp.argmax(gaps)
    wide = gaps[widest] > factor * gaps.sum() / jnp.maximum(filled.sum() - 1, 1)
    return order[widest + jnp.arange(2)], values[order[widest]] + gaps[widest] // 2, wide
