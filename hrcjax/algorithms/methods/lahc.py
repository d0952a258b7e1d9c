"""Late acceptance hill climbing, as Li and Wang (2024) run it beside their swarm, in many independent chains.

A neighbour is accepted if it is no worse than the chain's line now, or than its line `history` steps ago.
"""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array

from hrcjax.algorithms.interface import PUBLISHED, Algorithm, Parameter, Run
from hrcjax.algorithms.parts.costs import costs_of
from hrcjax.algorithms.parts.evaluation import CUTTING, TRIALS, evaluate, mark_stale
from hrcjax.algorithms.parts.members import Members, first_members, step_rng
from hrcjax.algorithms.parts.moves import neighbours
from hrckernels.arrays import select
from hrckernels.tables import Batch


class Climbers(NamedTuple):
    members: Members
    history: Array  # [history, population, objectives]: points, because costs change with the archive's range


def init(run: Run) -> Climbers:
    members = first_members(run, step_rng(run), run.population)
    return Climbers(members, jnp.tile(members.points, (run.size("history"), 1, 1)))


def step(run: Run, state: Climbers) -> tuple[Climbers, Batch]:
    chains, chain = mark_stale(run, state.members), jnp.arange(run.population)
    tried, batch = evaluate(run, chains, neighbours(run, step_rng(run), chains.genomes))
    slot = run.iteration % len(state.history)
    late = state.history[jnp.where(run.iteration < len(state.history), 0, slot)]  # the list starts as the first line
    cost, now, then = (costs_of(run, points, chain) for points in (tried.points, chains.points, late))
    chains = select(cost <= jnp.maximum(now, then), tried, chains)
    return Climbers(chains, state.history.at[slot].set(chains.points)), batch


LAHC = Algorithm(
    "lahc",
    init,
    step,
    population=16,
    parameters=(
        Parameter("history", 100, "The length of the list of past costs.", 1, 1_000_000),
        TRIALS,
        *CUTTING,
        PUBLISHED,
    ),
    summary="Late acceptance hill climbing, in many chains.",
    source="Li and Wang 2024",
)
