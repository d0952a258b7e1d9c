"""The discrete particle swarm of Ranganathan et al. (2022).

    V ← c₁·V + c₂·(own best − X) + c₃·(swarm's best − X),    X ← X + V

The arithmetic is that of `hrckernels.operators.sequences`. The swarm's best is the best in a random objective.
"""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array

from hrcjax.algorithms.interface import PUBLISHED, Algorithm, Run
from hrcjax.algorithms.parts import discrete
from hrcjax.algorithms.parts.evaluation import CUTTING, TRIALS, evaluate, mark_stale
from hrcjax.algorithms.parts.members import Members, first_members, step_rng, take_migrants
from hrcjax.algorithms.parts.moves import VARIATION
from hrckernels.arrays import select, take_rows
from hrckernels.operators.sequences import BLANK, add, multiply, subtract
from hrckernels.ranking.selection import replaces
from hrckernels.tables import Batch

RANGES = (1, 6, 4)  # of Table 4, for small, medium and large problems


class DiscreteSwarm(NamedTuple):
    members: Members  # each particle's best
    particles: Members
    velocity: Array
    unchanged: Array


def init(run: Run) -> DiscreteSwarm:
    members = first_members(run, step_rng(run), run.population)
    at_rest = jnp.full_like(discrete.sequences_of(members.genomes), BLANK)
    return DiscreteSwarm(members, members, at_rest, jnp.zeros(run.population, jnp.int32))


def step(run: Run, swarm: DiscreteSwarm) -> tuple[DiscreteSwarm, Batch]:
    rng, size, bests = step_rng(run), run.population, mark_stale(run, swarm.members)
    particles = select(bests.untried, bests, swarm.particles)
    position, best = discrete.sequences_of(particles.genomes), discrete.sequences_of(bests.genomes)
    guide = discrete.draw_extreme(rng, bests, size)

    inertia, own_pull, swarm_pull = discrete.coefficients(rng, discrete.chosen_range(run, RANGES), size)
    velocity = multiply(inertia, swarm.velocity, rng.uniform(position.shape))
    for pull, target in ((own_pull, best), (swarm_pull, best[guide])):
        velocity = add(velocity, multiply(pull, subtract(target, position), rng.uniform(position.shape)))
    moved = discrete.repaired(run, rng, add(position, velocity), bests.genomes, take_rows(bests.genomes, guide))

    tried, batch = evaluate(run, particles, moved)
    kept = select(replaces(tried.points, bests.points, rng.chance(0.5, size)), tried, bests)
    # A particle that is drawn to two targets always moves, so stagnation is measured on its best position.
    bests, unchanged = discrete.send_scouts(run, rng, bests, kept, swarm.unchanged)
    return DiscreteSwarm(bests, tried, velocity, unchanged), batch


DPSO = Algorithm(
    "dpso",
    init,
    step,
    population=30,
    parameters=(discrete.RANGE, discrete.SCOUT_LIMIT, discrete.SPARE_BEST, VARIATION, TRIALS, *CUTTING, PUBLISHED),
    summary="A particle swarm on task sequences.",
    source="Ranganathan et al. 2022",
    migrate=take_migrants,
    layout=discrete.with_size_class,
)
