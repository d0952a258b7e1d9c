"""Cuckoo search (Yang and Deb) on the encoding and moves of Li et al. (2023), in its two forms there.

Each nest lays an egg, and then the worst nests are abandoned. In the original form an egg is a Lévy flight of moves,
it competes for another nest, and new nests are random. In the discrete form an egg is one move and competes for its
own nest, and duplicates are abandoned first, for lines two moves from a nest that stays.
"""

import jax.numpy as jnp

from hrcjax.algorithms.interface import PUBLISHED, Algorithm, Parameter, Run
from hrcjax.algorithms.parts.evaluation import SCORING, evaluate, mark_stale
from hrcjax.algorithms.parts.members import Members, fingerprints, first_members, random_members, step_rng
from hrcjax.algorithms.parts.moves import neighbours, random_walk
from hrckernels.arrays import select, take_rows
from hrckernels.ranking.fronts import LARGEST, best_first
from hrckernels.ranking.selection import dominates, later_copies, replaces
from hrckernels.tables import Batch

LEVY_EXPONENT = 1.5
LONGEST_FLIGHT = 8  # moves


def init(run: Run) -> Members:
    return first_members(run, step_rng(run), run.population)


def step(run: Run, nests: Members) -> tuple[Members, Batch]:
    rng, size, nests = step_rng(run), run.population, mark_stale(run, nests)
    place, discrete = jnp.arange(size), bool(run.settings["discrete"])
    if discrete:
        eggs, batch = evaluate(run, nests, neighbours(run, rng, nests.genomes))
        nests = select(replaces(eggs.points, nests.points, rng.chance(0.5, size)), eggs, nests)
    else:
        flight = ((1 - rng.uniform(size)) ** (-1 / LEVY_EXPONENT)).astype(jnp.int32)
        eggs, batch = evaluate(run, nests, random_walk(run, rng, nests.genomes, flight, LONGEST_FLIGHT))
        nests, laid = select(nests.untried, eggs, nests), take_rows(eggs, (place + rng.below(size)) % size)
        nests = select(dominates(laid.points, nests.points), laid, nests)

    is_copy = later_copies(fingerprints(nests)) & discrete
    nests = take_rows(nests, best_first(jnp.where(is_copy[:, None], LARGEST - 1, nests.points), run.spec))
    staying = jnp.maximum(size - jnp.round(run.number("abandon") * size).astype(jnp.int32), 1)
    fresh = random_members(run, rng, size)
    if discrete:
        fresh = fresh._replace(genomes=random_walk(run, rng, take_rows(nests.genomes, rng.below(staying, size)), 2, 2))
    return select(place < staying, nests, fresh), batch


CUCKOO = Algorithm(
    "cuckoo",
    init,
    step,
    population=20,
    parameters=(
        Parameter("discrete", True, "The discrete form; else the original one."),
        Parameter("abandon", 0.25, "The share of the nests that is built anew in each step.", 0, 1),
        *SCORING,
        PUBLISHED,
    ),
    summary="Cuckoo search, original and discrete.",
    source="Yang and Deb; Li et al. 2023",
)
