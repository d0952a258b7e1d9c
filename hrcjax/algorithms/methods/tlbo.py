"""The discrete teaching-learning-based optimisation of Ranganathan et al. (2022). An iteration is two steps.

    teaching: X ← X + r·(mean − T_f·teacher)        learning: X ← X + r·(X ± T_p·partner)

The teacher is the best learner in a random objective. A learner moves towards a better partner, or away from a worse.
"""

import jax.numpy as jnp

from hrcjax.algorithms.interface import PUBLISHED, Algorithm, Layout, Run
from hrcjax.algorithms.parts import discrete
from hrcjax.algorithms.parts.evaluation import CUTTING, TRIALS, evaluate, mark_stale
from hrcjax.algorithms.parts.members import step_rng, take_migrants
from hrcjax.algorithms.parts.moves import VARIATION
from hrcjax.packing.pack import Packed
from hrckernels.arrays import select, take_rows
from hrckernels.operators.sequences import add, mean, mixed_difference, multiply, repel
from hrckernels.ranking.selection import replaces
from hrckernels.tables import Batch

RANGES = (3, 6, 3)  # of Table 4, for small, medium and large problems
PHASES = 2


def step(run: Run, state: discrete.Population) -> tuple[discrete.Population, Batch]:
    rng, size, learners = step_rng(run), run.population, mark_stale(run, state.members)
    own, jobs, teaching = discrete.sequences_of(learners.genomes), len(run.tables.work), run.iteration % PHASES == 0
    impact, teacher_factor, partner_factor = discrete.coefficients(rng, discrete.chosen_range(run, RANGES), size)
    model = jnp.where(teaching, discrete.draw_extreme(rng, learners, size), rng.other_than(jnp.arange(size), size))

    mean_crews = jnp.round(own[:, jobs:].mean(0, keepdims=True)).astype(jnp.int32)
    average = jnp.concatenate([mean(own[:, :jobs], rng.uniform(jobs)), mean_crews], axis=1)
    base, factor = jnp.where(teaching, average, own), jnp.where(teaching, teacher_factor, partner_factor)
    difference = mixed_difference(base, own[model], factor, rng.uniform(own.shape))
    towards = add(own, multiply(impact, difference, rng.uniform(own.shape)))
    away = repel(own, own[model], impact * factor, rng.uniform(own.shape))
    follows = teaching | replaces(learners.points[model], learners.points, rng.chance(0.5, size))
    moved = discrete.repaired(
        run, rng, select(follows, towards, away), learners.genomes, take_rows(learners.genomes, model)
    )

    tried, batch = evaluate(run, learners, moved)
    kept = select(replaces(tried.points, learners.points, rng.chance(0.5, size)), tried, learners)
    return discrete.send_scouts(run, rng, learners, kept, state.unchanged, PHASES), batch


def _layout(packed: Packed, population: int) -> Layout:
    return discrete.with_size_class(packed, population)._replace(steps_per_iteration=PHASES)


TLBO = Algorithm(
    "tlbo",
    discrete.first_population,
    step,
    population=30,
    parameters=(discrete.RANGE, discrete.SCOUT_LIMIT, discrete.SPARE_BEST, VARIATION, TRIALS, *CUTTING, PUBLISHED),
    summary="Teaching-learning-based optimisation on task sequences.",
    source="Ranganathan et al. 2022",
    migrate=take_migrants,
    layout=_layout,
)
