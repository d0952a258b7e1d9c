"""The adaptive simulated annealing of Nourmohammadi et al. (2022), in many independent chains.

A solution gives each task a station and an operator. Within a station, tasks are scheduled by a roulette on their
positional weights. Each chain learns, temperature by temperature, which of four neighbourhoods works best.
"""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array

from hrcjax.algorithms.interface import PUBLISHED, Algorithm, Parameter, Run
from hrcjax.algorithms.parts.assignment import (
    close_gaps,
    mutate_operator,
    mutate_station,
    swap_operators,
    swap_stations,
)
from hrcjax.algorithms.parts.costs import costs_of, with_tick
from hrcjax.algorithms.parts.evaluation import DECODER, as_members, decoder_of
from hrcjax.algorithms.parts.members import Members, first_members, from_archive, step_rng
from hrcjax.algorithms.parts.moves import change_branch
from hrcjax.algorithms.parts.schedules import annealing_parameters, temperatures
from hrckernels.arrays import select, take_rows
from hrckernels.decoding.genome import Genome
from hrckernels.interfaces import ChoosesJobs
from hrckernels.operators.permutations import gather, scatter
from hrckernels.random_stream import RandomStream
from hrckernels.ranking.selection import metropolis
from hrckernels.tables import Batch, lane_of

NEIGHBOURHOODS = {
    "st-sw": swap_stations,
    "st-mu": mutate_station,
    "op-sw": swap_operators,
    "op-mu": mutate_operator,
}
BRANCH_SHARE = 0.05  # of the moves, on a problem with branches


class Chains(NamedTuple):
    members: Members
    slack: Array  # [population]
    uses: Array  # [population, neighbourhoods] at this temperature
    total_cost: Array
    worst: Array  # [population]
    chances: Array  # [population, neighbourhoods]


def init(run: Run) -> Chains:
    size = run.population
    weights = jnp.array([3.0 if run.settings["selection"] == name else 1.0 for name in NEIGHBOURHOODS])
    zero, chances = jnp.zeros((size, len(weights))), jnp.tile(weights / weights.sum(), (size, 1))
    return Chains(first_members(run, step_rng(run), size), zero[:, 0], zero, zero, zero[:, 0], chances)


def step(run: Run, state: Chains) -> tuple[Chains, Batch]:
    rng, chain = step_rng(run), jnp.arange(run.population)
    state = _return_to_front(run, rng, state) if len(run.spec.objectives) > 1 else state
    chains = state.members
    moved, chosen = _move(run, rng, chains, state.chances)
    if run.settings["selection"] == "variable":
        moved, _ = _move(run, rng, moved, state.chances)
    moved = close_gaps(run, _reschedule(run, rng, chains, moved))

    # A chain starts from the best of some lines that are filled up to trial cycle times; then only its moves count.
    starting = run.iteration < run.size("starts")
    by_rows = moved.genomes._replace(cycle=jnp.full(run.population, run.tables.ceiling))
    genomes = select(chains.untried, chains.genomes, select(starting, _construction(run, rng), by_rows))
    batch = decoder_of(run)(genomes, earliest=jnp.where(starting, 0, moved.stations))
    tried = _as_rows(run, genomes, batch)

    cost, temperature = costs_of(run, tried.points, chain), jnp.where(starting, 0, temperatures(run))
    slack = _slack(run, batch)
    worse = cost - costs_of(run, chains.points, chain) - (slack - state.slack)
    accepted = metropolis(worse, temperature, rng.uniform(run.population))
    state = state._replace(members=select(accepted, tried, chains), slack=jnp.where(accepted, slack, state.slack))
    if run.settings["selection"] == "adaptive":
        state = _learn(run, state, jnp.where(starting, -1, chosen), cost, batch.violation == 0)
    return state, batch


def _slack(run: Run, batch: Batch) -> Array:
    """How far a power mean of the loads lies below the largest.

    Judged by the cycle time alone, the other stations' loads rise up to it, and then hardly any move can lower it.
    """
    if run.spec.objectives[0] != "cycle_time" or not run.settings["smooth"]:
        return jnp.zeros(run.population)
    largest = jnp.maximum(batch.loads.max(1), 1)
    mean = ((batch.loads / largest[:, None]) ** 12).sum(1) / jnp.maximum((batch.loads > 0).sum(1), 1)
    return largest * (1 - mean ** (1 / 12))


def _construction(run: Run, rng: RandomStream) -> Genome:
    """Algorithm 2, which staffs every station fully. That may waste a budget or an objective, so only half do."""
    genomes = run.drawn_genomes(rng, run.population)
    crews = jnp.where(rng.chance(0.5, (run.population, 1)), run.tables.crews - 1, genomes.crews)
    return genomes._replace(keys=_roulette_keys(run, rng), crews=crews)


def _as_rows(run: Run, genomes: Genome, batch: Batch) -> Members:
    modes = jnp.where(batch.lines.placements >= 0, lane_of(batch.lines.placements), -1)
    return as_members(run, genomes._replace(modes=modes), batch)


def _return_to_front(run: Run, rng: RandomStream, state: Chains) -> Chains:
    """At each new temperature, the chains with random weights go on from a random line of the archive.

    Small moves hardly ever add or remove a station, so these chains could not otherwise cover a front.
    """
    archive, row = run.archive, rng.roulette(run.archive.filled, run.population)
    lines = take_rows(archive.items, row)
    batch = Batch(archive.points[row], jnp.zeros_like(row), lines, jnp.zeros_like(lines.crews))
    due = (run.iteration % run.size("moves") == 0) & (run.iteration >= run.size("starts")) & archive.filled.any()
    returning = due & (jnp.arange(run.population) % 2 == 1)
    members = select(returning, _as_rows(run, from_archive(run, row), batch), state.members)
    return state._replace(members=members, slack=jnp.where(returning, 0, state.slack))  # the archive keeps no loads


def selection_chances(uses: Array, total_cost: Array, worst: Array) -> Array:
    """Inversely proportional to each neighbourhood's mean cost, which is the `worst` seen if it was not used."""
    merit = 1 / jnp.maximum(jnp.where(uses > 0, total_cost / jnp.maximum(uses, 1), worst[:, None]), 1e-9)
    return merit / merit.sum(1, keepdims=True)


def _learn(run: Run, state: Chains, chosen: Array, cost: Array, feasible: Array) -> Chains:
    worst = jnp.maximum(state.worst, jnp.where(feasible, cost, 0))
    used = chosen[:, None] == jnp.arange(len(NEIGHBOURHOODS))
    uses, total = state.uses + used, state.total_cost + used * jnp.minimum(cost, worst)[:, None]
    cools = (run.iteration + 1) % run.size("moves") == 0
    chances = jnp.where(cools, selection_chances(uses, total, worst), state.chances)
    return Chains(state.members, state.slack, uses * ~cools, total * ~cools, worst, chances)


def _move(run: Run, rng: RandomStream, members: Members, chances: Array) -> tuple[Members, Array]:
    chosen = (jnp.cumsum(chances, axis=1)[:, :-1] <= rng.uniform((run.population, 1))).sum(1)
    if run.spec.has(ChoosesJobs):
        chosen = jnp.where(rng.chance(BRANCH_SHARE, run.population), -1, chosen)
        members = members._replace(genomes=change_branch(run, rng, members.genomes, chosen < 0))
    for number, move in enumerate(NEIGHBOURHOODS.values()):
        members = move(run, rng, members, chosen == number)
    return members, chosen


def _reschedule(run: Run, rng: RandomStream, old: Members, new: Members) -> Members:
    """Draw a new task order at the stations that a move has changed. If tasks have moved, choose operators anew."""
    changed = (old.stations != new.stations) | (old.genomes.modes != new.genomes.modes)
    touched = old.genomes.crews != new.genomes.crews
    for stations in (old.stations, new.stations):
        touched = scatter(touched, jnp.where(changed & (stations >= 0), stations, touched.shape[1]), jnp.bool_(True))
    again = gather(touched, jnp.maximum(new.stations, 0)) | (new.stations < 0)
    keys = jnp.where(again, _roulette_keys(run, rng), new.genomes.keys)
    moved = old.stations != new.stations
    reassigned = moved | (again & moved.any(1, keepdims=True))
    return new._replace(genomes=new.genomes._replace(keys=keys, modes=jnp.where(reassigned, -1, new.genomes.modes)))


def _roulette_keys(run: Run, rng: RandomStream) -> Array:
    """`[population, jobs]`: in any set of tasks, each is first with a chance proportional to its positional weight."""
    weight = run.tables.weight_after[0] + 1e-6
    return weight / (weight - jnp.log1p(-rng.uniform((run.population, len(weight)))))


ASA = Algorithm(
    "asa",
    init,
    step,
    population=16,
    parameters=(
        *annealing_parameters(cooling=0.99, moves=100),
        Parameter("smooth", True, "Judge a move by all stations' loads, not the largest alone.", published=False),
        Parameter("starts", 100, "Lines that a chain builds first. It starts from the best.", 1),
        Parameter(
            "selection",
            "adaptive",
            "How a neighbourhood is chosen. Naming one gives it the fixed weight of a half.",
            choices=("adaptive", "random", "variable", *NEIGHBOURHOODS),
        ),
        DECODER,
        PUBLISHED,
    ),
    summary="Adaptive simulated annealing on station and operator rows.",
    source="Nourmohammadi et al. 2022",
    layout=with_tick,
    published_population=1,
)
