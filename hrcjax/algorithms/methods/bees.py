"""The bees algorithm of Pham et al. on the encoding and moves of Li et al. (2023), in many small hives.

A hive keeps its best sites. In a step, recruits try neighbours of each, more of them at the elite sites, and scouts
try other lines. A site moves to its best recruit's line if that is better, and the best of sites and scouts stay.
In the improved form a site also moves to an equal line, scouts start from a site, and no line is kept twice.
"""

import jax.numpy as jnp
import numpy as np

from hrcjax.algorithms.interface import PUBLISHED, Algorithm, Parameter, Run
from hrcjax.algorithms.parts.costs import costs_of
from hrcjax.algorithms.parts.evaluation import SCORING, evaluate, mark_stale
from hrcjax.algorithms.parts.members import Members, fingerprints, first_members, joined, step_rng
from hrcjax.algorithms.parts.moves import random_walk
from hrckernels.arrays import select, take_rows
from hrckernels.operators.permutations import gather
from hrckernels.ranking.selection import best_distinct, greedy
from hrckernels.tables import Batch

SCOUT_MOVES = 3


def init(run: Run) -> Members:
    hives = max(run.population // (len(_recruits(run)) + run.size("scouts")), 1)
    return first_members(run, step_rng(run), hives * run.size("sites"))


def step(run: Run, members: Members) -> tuple[Members, Batch]:
    rng, members, improved = step_rng(run), mark_stale(run, members), bool(run.settings["improved"])
    row, recruits = jnp.arange(len(members.points)).reshape(-1, run.size("sites")), _recruits(run)
    (hives, sites), bees = row.shape, len(recruits) + run.size("scouts")
    is_scout = jnp.tile(jnp.arange(bees) >= len(recruits), hives)
    site = jnp.concatenate([jnp.tile(recruits, (hives, 1)), rng.below(sites, (hives, run.size("scouts")))], axis=1)
    parents = take_rows(members, gather(row, site).ravel())
    genomes = random_walk(
        run, rng, parents.genomes, jnp.where(is_scout, SCOUT_MOVES, 1), SCOUT_MOVES if improved else 1
    )
    if not improved:
        genomes = select(is_scout, run.drawn_genomes(rng, len(is_scout)), genomes)
    tried, batch = evaluate(run, parents, genomes)

    # A hive's pool: its sites, its recruits' lines, and its scouts'.
    everyone = joined(members, tried)
    pool = jnp.concatenate([row, row.size + jnp.arange(hives * bees).reshape(hives, bees)], axis=1)
    cost = costs_of(run, everyone.points[pool.ravel()], jnp.repeat(jnp.arange(hives), sites + bees)).reshape(pool.shape)
    own, first_scout = cost[:, :sites], sites + len(recruits)
    found = sites + greedy(cost[:, sites:first_scout], site[:, : len(recruits)], own)
    moves = (found >= sites) & (improved | (gather(cost, found) < own))
    scouts = jnp.tile(jnp.arange(first_scout, sites + bees), (hives, 1))
    rivals = jnp.concatenate([jnp.where(moves, found, jnp.arange(sites)), scouts], axis=1)
    labels = fingerprints(everyone)[gather(pool, rivals)] if improved else rivals
    kept = gather(rivals, best_distinct(gather(cost, rivals), labels, sites))
    return take_rows(everyone, gather(pool, kept).ravel()), batch


def _recruits(run: Run) -> np.ndarray:
    """The site of each."""
    site = np.arange(run.size("sites"))
    return np.repeat(site, np.where(site < run.size("elite"), run.size("elite_recruits"), run.size("recruits")))


BEES = Algorithm(
    "bees",
    init,
    step,
    population=80,
    parameters=(
        Parameter("improved", True, "The improved form; else the original one."),
        Parameter("sites", 5, "Lines that a hive keeps. The population holds as many hives' bees as fit.", 1, 100),
        Parameter("elite", 2, "How many of them are elite.", 0, 100),
        Parameter("elite_recruits", 4, "Neighbours tried at an elite site.", 1, 100),
        Parameter("recruits", 2, "Neighbours tried at another site.", 1, 100),
        Parameter("scouts", 6, "Other lines tried in a step.", 0, 1000),
        *SCORING,
        PUBLISHED,
    ),
    summary="The bees algorithm, original and improved.",
    source="Pham et al.; Li et al. 2023",
    published_population=20,
)
