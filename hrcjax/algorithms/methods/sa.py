"""Simulated annealing, as Li and Wang (2024) run it beside their swarm, in many independent chains.

A neighbour whose cost is higher by Δ is accepted with the probability exp(−Δ / T), and T falls geometrically.
"""

import jax.numpy as jnp

from hrcjax.algorithms.interface import PUBLISHED, Algorithm, Run
from hrcjax.algorithms.parts.costs import costs_of, with_tick
from hrcjax.algorithms.parts.evaluation import CUTTING, TRIALS, evaluate, mark_stale
from hrcjax.algorithms.parts.members import Members, first_members, step_rng
from hrcjax.algorithms.parts.moves import neighbours
from hrcjax.algorithms.parts.schedules import annealing_parameters, temperatures
from hrckernels.arrays import select
from hrckernels.ranking.selection import metropolis
from hrckernels.tables import Batch


def init(run: Run) -> Members:
    return first_members(run, step_rng(run), run.population)


def step(run: Run, chains: Members) -> tuple[Members, Batch]:
    rng, chains, chain = step_rng(run), mark_stale(run, chains), jnp.arange(run.population)
    tried, batch = evaluate(run, chains, neighbours(run, rng, chains.genomes))
    rise = costs_of(run, tried.points, chain) - costs_of(run, chains.points, chain)
    return select(metropolis(rise, temperatures(run), rng.uniform(run.population)), tried, chains), batch


SA = Algorithm(
    "sa",
    init,
    step,
    population=32,
    parameters=(*annealing_parameters(cooling=0.9, moves=30), TRIALS, *CUTTING, PUBLISHED),
    summary="Simulated annealing, in many chains.",
    source="Li and Wang 2024",
    layout=with_tick,
)
