"""The discrete migrating birds of Ranganathan et al. (2022).

The leader, the best bird in a random objective, tries k neighbours, and every other bird k − x. Each keeps the
best. A neighbour has the tail of its task order shuffled, or two crews swapped, or one crew changed.
"""

import jax.numpy as jnp
from jax import Array

from hrcjax.algorithms.interface import PUBLISHED, Algorithm, Run
from hrcjax.algorithms.parts import discrete
from hrcjax.algorithms.parts.evaluation import CUTTING, TRIALS, evaluate, mark_stale
from hrcjax.algorithms.parts.members import joined, step_rng, take_migrants
from hrcjax.algorithms.parts.moves import crew_moves, extra_gene_moves, one_of
from hrckernels.arrays import select, take_rows
from hrckernels.decoding.genome import Genome
from hrckernels.operators.permutations import shuffle_tail
from hrckernels.random_stream import RandomStream
from hrckernels.ranking.selection import replaces
from hrckernels.tables import Batch

RANGES = (4, 2, 3)  # of Table 4, for small, medium and large problems
K_AND_X = ((2, 1), (3, 1), (5, 2), (5, 3), (7, 3), (10, 5))


def step(run: Run, flock: discrete.Population) -> tuple[discrete.Population, Batch]:
    rng, size, birds = step_rng(run), run.population, mark_stale(run, flock.members)
    k, x = K_AND_X[discrete.chosen_range(run, RANGES) - 1]
    bird, leader = jnp.arange(size), discrete.draw_extreme(rng, birds, 1)
    parents = take_rows(birds, jnp.concatenate([jnp.tile(bird, k - x), jnp.tile(leader, x)]))
    moves = [_shuffle_tail, _shuffle_tail, *crew_moves(run), *extra_gene_moves(run)]
    tried, batch = evaluate(run, parents, one_of(moves, run, rng, parents.genomes, jnp.ones(len(parents.points), bool)))

    pool, best = joined(birds, tried), bird
    everyones = [size * (1 + turn) + bird for turn in range(k - x)]
    leaders = [jnp.where(bird == leader, size * (1 + k - x) + turn, -1) for turn in range(x)]
    for rival in everyones + leaders:
        wins = (rival >= 0) & replaces(pool.points[rival], pool.points[best], rng.chance(0.5, size))
        best = jnp.where(wins, rival, best)
    return discrete.send_scouts(run, rng, birds, take_rows(pool, best), flock.unchanged), batch


def _shuffle_tail(run: Run, rng: RandomStream, genomes: Genome, active: Array) -> Genome:
    keys = shuffle_tail(genomes.keys, rng.below(run.tables.jobs, active.shape), rng.uniform(genomes.keys.shape))
    return genomes._replace(keys=select(active, keys, genomes.keys))


MBO = Algorithm(
    "mbo",
    discrete.first_population,
    step,
    population=30,
    parameters=(discrete.RANGE, discrete.SCOUT_LIMIT, discrete.SPARE_BEST, TRIALS, *CUTTING, PUBLISHED),
    summary="Migrating birds that shuffle the tail of a task sequence.",
    source="Ranganathan et al. 2022",
    migrate=take_migrants,
    layout=discrete.with_size_class,
)
