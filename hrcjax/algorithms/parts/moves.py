"""Random changes to genomes. Each move changes the members that are `active [population]`, and no others.

The papers encode only a task order and crews. Modes, branches, cuts and the trial cycle time are the *extra genes*.
"""

from collections.abc import Callable, Sequence

import jax.numpy as jnp
from jax import Array, lax

from hrcjax.algorithms.interface import Parameter, Run
from hrcjax.algorithms.parts.evaluation import cycle_is_gene, fits_tightly
from hrckernels.arrays import select
from hrckernels.decoding.genome import Genome
from hrckernels.interfaces import ChoosesJobs
from hrckernels.operators.permutations import (
    gather,
    insert,
    keys_of,
    mutate,
    nearest,
    one_point_crossover,
    order_crossover,
    places_of,
    swap,
)
from hrckernels.operators.precedence import window
from hrckernels.random_stream import RandomStream

Move = Callable[[Run, RandomStream, Genome, Array], Genome]

VARIATION = Parameter(
    "variation", 0.3, "Chance of changing a mode, branch, cut or trial cycle time.", 0, 1, published=0.0
)
TURBULENCE = Parameter(
    "turbulence", 0.45, "Chance of each of a few small random moves of tasks and crews.", 0, 1, published=0.0
)
TASK_MOVES = 3  # in one perturbation; several at once let a line leave a local optimum
REACH = 6  # stations that such a move spans at most; a task that goes farther mostly meets its predecessors
CREW_MOVE_CHANCE = 0.6  # relative to the chance of each task move


def swap_tasks(run: Run, rng: RandomStream, genomes: Genome, active: Array) -> Genome:
    first = rng.below(run.tables.jobs, active.shape)
    second = jnp.where(active, rng.other_than(first, run.tables.jobs), first)
    return genomes._replace(keys=swap(genomes.keys, first, second))


def insert_task(run: Run, rng: RandomStream, genomes: Genome, active: Array) -> Genome:
    places, job = places_of(genomes.keys), rng.below(run.tables.jobs, active.shape)
    moved = insert(places, job, rng.other_than(gather(places, job), run.tables.jobs))
    return genomes._replace(keys=select(active, keys_of(moved), genomes.keys))


def shift_task(run: Run, rng: RandomStream, genomes: Genome, active: Array) -> Genome:
    """Insert a task between its last predecessor and its first successor, so that the order stays valid."""
    places, job = places_of(genomes.keys), rng.below(run.tables.jobs, active.shape)
    after, before = window(run.tables.before, job, places, True, run.tables.jobs)
    moved = insert(places, job, after + 1 + rng.below(before - after - 1, active.shape))
    return genomes._replace(keys=select(active, keys_of(moved), genomes.keys))


def swap_crews(run: Run, rng: RandomStream, genomes: Genome, active: Array) -> Genome:
    first = rng.below(run.tables.stations, active.shape)
    is_station = jnp.arange(run.spec.slots) < run.tables.stations
    second = rng.among((genomes.crews != gather(genomes.crews, first)[:, None]) & is_station)
    return genomes._replace(crews=swap(genomes.crews, first, jnp.where(active, second, first)))


def change_crew(run: Run, rng: RandomStream, genomes: Genome, active: Array) -> Genome:
    station = rng.below(run.tables.stations, active.shape)
    crew = rng.other_than(gather(genomes.crews, station), run.tables.crews)
    return genomes._replace(crews=mutate(genomes.crews, jnp.where(active, station, -1), crew))


def change_mode(run: Run, rng: RandomStream, genomes: Genome, active: Array) -> Genome:
    job = rng.below(run.tables.jobs, active.shape)
    lane = rng.other_than(gather(genomes.modes, job) + 1, len(run.spec.lanes) + 1) - 1
    return genomes._replace(modes=mutate(genomes.modes, jnp.where(active, job, -1), lane))


def change_branch(run: Run, rng: RandomStream, genomes: Genome, active: Array) -> Genome:
    choices = run.tables.branches
    group = rng.roulette(choices > 1, len(active))
    branch = rng.other_than(gather(genomes.branches, group), choices[group])
    return genomes._replace(branches=mutate(genomes.branches, jnp.where(active, group, -1), branch))


def change_cuts(run: Run, rng: RandomStream, genomes: Genome, active: Array) -> Genome:
    """Drop each cut with probability 1/2, and then add one with probability 1/2."""
    cuts = genomes.cuts & rng.chance(0.5, genomes.cuts.shape)
    cuts = mutate(cuts, rng.below(2 * run.tables.jobs, active.shape), active)
    return genomes._replace(cuts=select(active, cuts, genomes.cuts))


def change_cycle(run: Run, rng: RandomStream, genomes: Genome, active: Array) -> Genome:
    """Draw a new trial cycle time, or take a step of any size from one tick to a quarter, mostly down."""
    cycle, shape = genomes.cycle, active.shape
    step = jnp.ceil((cycle / 4) ** rng.uniform(shape) * rng.uniform(shape)).astype(jnp.int32)
    near = jnp.clip(jnp.where(rng.chance(0.6, shape), cycle - step, cycle + step), run.tables.floor, run.tables.ceiling)
    changed = jnp.where(rng.chance(0.25, shape), run.random_cycles(rng.uniform(shape)), near)
    return genomes._replace(cycle=jnp.where(active, changed, cycle))


def crew_moves(run: Run) -> list[Move]:
    return [swap_crews, change_crew] if len(run.tables.crew_size) > 1 else []


def extra_gene_moves(run: Run) -> list[Move]:
    """Moves on those extra genes that matter in this problem."""
    spec = run.spec
    fills_stations = spec.packs_only or fits_tightly(run)
    needed = {
        change_mode: len(spec.lanes) > 1,
        change_branch: spec.has(ChoosesJobs),
        change_cuts: not fills_stations or spec.traits.needs_cuts,
        change_cycle: cycle_is_gene(run),
    }
    return [move for move, wanted in needed.items() if wanted]


def one_of(moves: Sequence[Move], run: Run, rng: RandomStream, genomes: Genome, active: Array) -> Genome:
    """Make one of the moves, each as likely as the others."""
    chosen = rng.below(len(moves), active.shape)
    for number, move in enumerate(moves):
        genomes = move(run, rng, genomes, active & (chosen == number))
    return genomes


def neighbours(run: Run, rng: RandomStream, genomes: Genome, active: Array | None = None) -> Genome:
    """The neighbourhood of Li et al.: swap or insert a task, swap or change a crew."""
    moves = [swap_tasks, insert_task, *crew_moves(run), *extra_gene_moves(run)]
    return one_of(moves, run, rng, genomes, jnp.ones(genomes.cycle.shape, bool) if active is None else active)


def random_walk(run: Run, rng: RandomStream, genomes: Genome, moves: Array | int, most: int) -> Genome:
    """Take `moves [population]` steps in that neighbourhood, but no more than `most`."""
    seed, moves = rng.bits(), jnp.broadcast_to(moves, genomes.cycle.shape)
    return lax.fori_loop(0, most, lambda k, moved: neighbours(run, RandomStream(seed, k), moved, k < moves), genomes)


def perturbed(run: Run, rng: RandomStream, genomes: Genome) -> Genome:
    """A few small random moves: a task gets a key near its own and, half of the time, swaps with the task there."""
    tables, keys, count, chance = run.tables, genomes.keys, len(genomes.cycle), run.number("turbulence")
    spacing = 1 / keys.shape[1]
    reach = tables.jobs * spacing * jnp.minimum(REACH / tables.stations, 0.5)
    for _ in range(TASK_MOVES):
        active, job = rng.chance(chance, count), rng.below(tables.jobs, count)
        own = gather(keys, job)
        target = own + jnp.where(rng.chance(0.5, count), 1, -1) * (spacing + reach * rng.uniform(count))
        partner = jnp.where(active & rng.chance(0.5, count), nearest(keys, target), -1)
        keys = mutate(mutate(keys, partner, own), jnp.where(active, job, -1), target)
    return one_of(crew_moves(run), run, rng, genomes._replace(keys=keys), rng.chance(CREW_MOVE_CHANCE * chance, count))


def mutate_extra_genes(run: Run, rng: RandomStream, genomes: Genome) -> Genome:
    return one_of(extra_gene_moves(run), run, rng, genomes, rng.chance(run.number("variation"), len(genomes.cycle)))


def inherit_extra_genes(run: Run, rng: RandomStream, genomes: Genome, guides: Genome) -> Genome:
    """For swarms, whose equations move only tasks and crews: cross the extra genes with a guide's, then mutate."""
    return mutate_extra_genes(run, rng, _cross_extra_genes(rng, genomes, guides))


def crossover(run: Run, rng: RandomStream, mothers: Genome, fathers: Genome) -> Genome:
    """Two-point order crossover of the tasks, one-point crossover of the crews, uniform crossover of the rest."""
    count = len(mothers.cycle)
    ends = rng.below(run.tables.jobs + 1, (2, count))
    places = order_crossover(places_of(mothers.keys), places_of(fathers.keys), ends.min(0), ends.max(0))
    crews = one_point_crossover(mothers.crews, fathers.crews, 1 + rng.below(run.tables.stations, count))
    return _cross_extra_genes(rng, mothers, fathers)._replace(keys=keys_of(places), crews=crews)


def _cross_extra_genes(rng: RandomStream, own: Genome, other: Genome) -> Genome:
    by_job, by_group = rng.chance(0.5, own.modes.shape), rng.chance(0.5, own.branches.shape)
    cuts, cycle = select(rng.chance(0.5, own.cycle.shape), (other.cuts, other.cycle), (own.cuts, own.cycle))
    modes, branches = jnp.where(by_job, other.modes, own.modes), jnp.where(by_group, other.branches, own.branches)
    return own._replace(modes=modes, branches=branches, cuts=cuts, cycle=cycle)
