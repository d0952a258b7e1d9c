"""The improved artificial bee colony of Li et al. (2023), in many small colonies.

Each colony goes through the phases at its own pace, and in each step each of its bees tries one neighbour:

- employed: every member tries a neighbour, and keeps it unless it is worse;
- onlooker: winners of tournaments try neighbours, and the best distinct lines, old or new, form the colony;
- scout, if a member is a duplicate or has long not improved: the best of its more distant neighbours takes its place;
- local search, by chance: one member tries as many neighbours as there are tasks.
"""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array

from hrcjax.algorithms.interface import PUBLISHED, Algorithm, Parameter, Run
from hrcjax.algorithms.parts.costs import costs_of
from hrcjax.algorithms.parts.evaluation import SCORING, evaluate, mark_stale
from hrcjax.algorithms.parts.members import (
    UNTRIED,
    Members,
    fingerprints,
    first_members,
    joined,
    random_members,
    step_rng,
)
from hrcjax.algorithms.parts.moves import neighbours
from hrckernels.arrays import select, take_rows
from hrckernels.operators.permutations import gather
from hrckernels.random_stream import RandomStream
from hrckernels.ranking.selection import best_distinct, greedy, repeats, tournament
from hrckernels.tables import Batch

EMPLOYED, ONLOOKER, SCOUT, LOCAL_SEARCH = range(4)


class Phase(NamedTuple):
    """Each `[colonies]`."""

    name: Array
    steps_left: Array
    focus: Array  # the member that the scouts or the local search work on


class Colonies(NamedTuple):
    members: Members  # [colonies × bees]
    unchanged: Array  # [colonies, bees]
    phase: Phase
    scouted: Members  # [colonies] the scouts' best line so far


def init(run: Run) -> Colonies:
    rng, bees = step_rng(run), min(run.size("colony"), run.population)
    colonies = run.population // bees
    zero = jnp.zeros(colonies, jnp.int32)
    members, scouted = first_members(run, rng, colonies * bees), random_members(run, rng, colonies)
    return Colonies(members, jnp.zeros((colonies, bees), jnp.int32), Phase(zero + EMPLOYED, zero + 1, zero), scouted)


def step(run: Run, state: Colonies) -> tuple[Colonies, Batch]:
    rng, members, (colonies, bees) = step_rng(run), mark_stale(run, state.members), state.unchanged.shape
    colony, bee = jnp.arange(colonies)[:, None], jnp.arange(bees)
    row = colony * bees + bee
    paused = members.untried[row].any(1)  # to decode the members anew
    phase, focus = jnp.where(paused, EMPLOYED, state.phase.name)[:, None], state.phase.focus[:, None]

    cost = costs_of(run, members.points, row.ravel() // bees)
    winner = tournament(cost, *(colony * bees + rng.below(bees, (2, colonies, bees)))) % bees
    source = jnp.select([phase == EMPLOYED, phase == ONLOOKER], [bee, winner], focus)
    parents, scouting = take_rows(members, gather(row, source).ravel()), jnp.repeat(phase[:, 0] == SCOUT, bees)
    genomes = neighbours(run, rng, parents.genomes)
    if run.settings["guided_scouts"]:
        genomes = neighbours(run, rng, genomes, scouting)
    else:
        genomes = select(scouting, run.drawn_genomes(rng, len(scouting)), genomes)
    tried, batch = evaluate(run, parents, genomes)

    # A colony's pool: its new lines, first so that they win ties, then its members, then its best scout.
    everyone = joined(tried, members, mark_stale(run, state.scouted))
    pool = jnp.concatenate([row, row.size + row, 2 * row.size + colony], axis=1)
    cost = costs_of(run, everyone.points[pool.ravel()], jnp.repeat(colony, pool.shape[1])).reshape(pool.shape)
    line = fingerprints(everyone)[pool]
    kept = greedy(cost[:, :bees], source, cost[:, bees:-1])
    kept = jnp.where((kept >= 0) & (phase != SCOUT), kept, bees + bee)
    if run.settings["best_onlookers"]:
        kept = jnp.where(phase == ONLOOKER, best_distinct(cost[:, :-1], line[:, :-1], bees), kept)

    is_member = (bees <= jnp.arange(2 * bees + 1)) & (jnp.arange(2 * bees + 1) < 2 * bees)
    found_cost = jnp.where(is_member | (line == gather(line, bees + focus)), jnp.inf, cost)
    found = jnp.argmin(found_cost, axis=1)
    searching = (phase[:, 0] == SCOUT) & (state.phase.steps_left > 1)
    abandoned = (phase == SCOUT) & ~searching[:, None] & (bee == focus)
    kept = jnp.where(abandoned, found[:, None], kept)
    scouted = take_rows(everyone, gather(pool, found))
    scouted = scouted._replace(points=jnp.where(searching[:, None], scouted.points, UNTRIED))

    # A line inherits its parent's count unless it is better.
    parent = jnp.where(kept < bees, gather(source, kept % bees), kept % bees)
    stands = (gather(cost, kept) >= gather(cost, bees + parent)) & ~abandoned
    unchanged = jnp.where(stands, gather(state.unchanged, parent) + (phase <= ONLOOKER), 0)
    spent = unchanged >= run.size("limit")
    if run.settings["guided_scouts"]:
        spent |= repeats(gather(line, kept))
    following = select(paused, state.phase, _next_phase(run, rng, state.phase, spent))
    return Colonies(take_rows(everyone, gather(pool, kept).ravel()), unchanged, following, scouted), batch


def _next_phase(run: Run, rng: RandomStream, phase: Phase, spent: Array) -> Phase:
    colonies, bees = spent.shape
    scout = (phase.name == ONLOOKER) & spent.any(1)
    search = ((phase.name == ONLOOKER) | (phase.name == SCOUT)) & rng.chance(run.number("local_search"), colonies)
    name = jnp.select([phase.name == EMPLOYED, scout, search], [ONLOOKER, SCOUT, LOCAL_SEARCH], EMPLOYED)
    tries = jnp.select([name == SCOUT, name == LOCAL_SEARCH], [run.size("scouts"), run.tables.jobs], bees)
    following = Phase(name, -(-tries // bees), rng.among(spent | ~scout[:, None]))
    return select(phase.steps_left > 1, phase._replace(steps_left=phase.steps_left - 1), following)


IABC = Algorithm(
    "iabc",
    init,
    step,
    population=20,
    parameters=(
        Parameter("colony", 5, "Members of one colony. The population holds as many colonies as fit.", 1, 100),
        Parameter("limit", 500, "Tries without gain after which a member is abandoned.", 1),
        Parameter("scouts", 10, "Lines tried in place of an abandoned member.", 1),
        Parameter("local_search", 0.1, "The chance of a local search in each round; 0 in the plain colony.", 0, 1),
        Parameter("best_onlookers", True, "Keep the best distinct lines; else an onlooker replaces only its source."),
        Parameter("guided_scouts", True, "Scouts make two moves and replace duplicates; else they draw at random."),
        *SCORING,
        PUBLISHED,
    ),
    summary="The improved artificial bee colony.",
    source="Li et al. 2023",
    published_population=5,
)
