"""What the four methods of Ranganathan et al. (2022) share: sequences, their repair, parameter ranges and scouts."""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array

from hrcjax.algorithms.interface import Layout, Parameter, Run
from hrcjax.algorithms.parts.members import Members, first_members, random_members, step_rng
from hrcjax.algorithms.parts.moves import inherit_extra_genes
from hrcjax.packing.pack import Packed
from hrckernels.arrays import select
from hrckernels.decoding.genome import Genome
from hrckernels.operators.permutations import invert, places_of
from hrckernels.operators.precedence import repair
from hrckernels.operators.sequences import BLANK
from hrckernels.partial import wanted_jobs
from hrckernels.random_stream import RandomStream
from hrckernels.ranking.selection import extremes

SCOUT_LIMIT = Parameter(
    "scout_limit", 10, "Iterations without change after which a scout replaces a member; 0: none.", 0
)
SPARE_BEST = Parameter("spare_corners", True, "No scout replaces a best member.", published=False, formerly=True)
RANGE = Parameter("range", 0, "The paper's parameter range, 1 to 6; 0: its choice for this number of tasks.", 0, 6)


class Population(NamedTuple):
    members: Members
    unchanged: Array  # steps for which each member's objectives have not changed


def first_population(run: Run) -> Population:
    return Population(first_members(run, step_rng(run), run.population), jnp.zeros(run.population, jnp.int32))


def with_size_class(packed: Packed, population: int) -> Layout:
    """Adds the setting `size_class`: small, medium or large."""
    tasks = len(packed.problem.tasks)
    return Layout({"size_class": (tasks >= 50) + (tasks >= 100)})


def chosen_range(run: Run, by_size: tuple[int, int, int]) -> int:
    return run.size("range") or by_size[run.size("size_class")]


def coefficients(rng: RandomStream, number: int, count: int) -> Array:
    """`[3, count]` from range `number` of Table 4: one lies in a half of 0..1, the others sum to 1.5 at most."""
    named, half = divmod(number - 1, 2)
    others = rng.uniform((2, count))
    others *= jnp.minimum(1, 1.5 / others.sum(0))
    return jnp.concatenate([others[:named], (half + rng.uniform((1, count))) / 2, others[named:]])


def draw_extreme(rng: RandomStream, members: Members, count: int) -> Array:
    """`[count]` rows, each the best member in a random objective."""
    return extremes(members.points)[rng.below(members.points.shape[1], count)]


def sequences_of(genomes: Genome) -> Array:
    """`[population, jobs + stations]`: the task order, then the crews."""
    return jnp.concatenate([invert(places_of(genomes.keys)), genomes.crews], axis=1)


def repaired(run: Run, rng: RandomStream, sequences: Array, own: Genome, guides: Genome) -> Genome:
    """Genomes from sequences that may have blanks and repeats. Other genes come from `own` and `guides`."""
    genomes = inherit_extra_genes(run, rng, own, guides)
    order, crews = jnp.split(sequences, [len(run.tables.work)], axis=1)
    wanted = wanted_jobs(run.tables, genomes.branches)
    keys = repair(run.tables.before[: 1 + run.spec.u_line], order, wanted, rng.uniform(order.shape))
    return genomes._replace(keys=keys, crews=jnp.where(crews == BLANK, rng.below(run.tables.crews, crews.shape), crews))


def send_scouts(
    run: Run, rng: RandomStream, old: Members, new: Members, unchanged: Array, steps: int = 1
) -> Population:
    """Replace by random ones the members whose objectives have not changed for `scout_limit` iterations of `steps`."""
    if not run.size("scout_limit"):
        return Population(new, unchanged)
    unchanged = jnp.where((old.points == new.points).all(1), unchanged + 1, 0)
    stagnant = unchanged // steps >= run.size("scout_limit")
    if run.settings["spare_corners"]:
        stagnant = stagnant.at[extremes(new.points)].set(False)
    members = select(stagnant, random_members(run, rng, len(stagnant)), new)
    return Population(members, jnp.where(stagnant, 0, unchanged))
