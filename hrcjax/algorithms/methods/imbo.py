"""The improved migrating birds of Li et al. (2023), in many small flocks.

A flock flies in a V: bird 0 leads, odd birds form one wing and even birds the other. In a *tour* the leader tries k
neighbours and every other bird k − x, spread over a few steps. Then, from the front backwards, each bird takes the best
of its own neighbours and the x that the bird ahead passes on. Now and then the leader drops to the end of a wing.
"""

from typing import NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array, lax

from hrcjax.algorithms.interface import PUBLISHED, Algorithm, Parameter, Run
from hrcjax.algorithms.parts.costs import costs_of
from hrcjax.algorithms.parts.evaluation import SCORING, evaluate, mark_stale
from hrcjax.algorithms.parts.members import Members, first_members, joined, step_rng
from hrcjax.algorithms.parts.moves import neighbours
from hrcjax.algorithms.parts.schedules import geometric
from hrcjax.errors import InputError
from hrckernels.arrays import take_rows
from hrckernels.operators.permutations import gather
from hrckernels.random_stream import RandomStream
from hrckernels.ranking.migrating_birds import new_leader, share_neighbours
from hrckernels.ranking.selection import greedy, metropolis
from hrckernels.tables import Batch


class Flocks(NamedTuple):
    members: Members  # [flocks × birds]
    tour: Members  # [steps × flocks × birds] the neighbours tried in this tour
    cooled: Array  # tours since the temperature was set
    stalled: Array  # tours since the best line improved
    best: Array


def init(run: Run) -> Flocks:
    if run.size("neighbours") <= 2 * run.size("shared"):
        raise InputError("--set: neighbours must be more than twice shared, because the leader supplies both wings.")
    steps, birds = _owners(run).shape
    members = first_members(run, step_rng(run), run.population // birds * birds)
    return Flocks(members, joined(*[members] * steps), jnp.int32(0), jnp.int32(0), run.archive.points[:, 0].min())


def step(run: Run, state: Flocks) -> tuple[Flocks, Batch]:
    rng, members, owners = step_rng(run), mark_stale(run, state.members), jnp.asarray(_owners(run))
    (steps, birds), size = owners.shape, len(members.points)
    row, turn = jnp.arange(size).reshape(-1, birds), run.iteration % steps
    paused = members.untried[row].any(1, keepdims=True)  # to decode the members anew
    owner = jnp.where(paused, jnp.arange(birds), owners[turn])
    parents = take_rows(members, gather(row, owner).ravel())
    tried, batch = evaluate(run, parents, neighbours(run, rng, parents.genomes))

    taken = greedy(_costs(run, tried, row), owner, _costs(run, members, row))
    at_once = (taken >= 0) & (paused | bool(run.settings["replace_at_once"]))
    members = take_rows(joined(members, tried), jnp.where(at_once, size + row[:, :1] + taken, row).ravel())
    tour = jax.tree.map(lambda old, new: lax.dynamic_update_slice_in_dim(old, new, turn * size, 0), state.tour, tried)
    state = state._replace(members=members, tour=tour)
    ending = lax.cond(turn == steps - 1, lambda: _end_tour(run, rng, state), lambda: (members, *state[2:]))
    return Flocks(ending[0], tour, *ending[1:]), batch


def _owners(run: Run) -> np.ndarray:
    """`[steps, birds]`: whose neighbour each place in the batch tries. Places left over go to the leader."""
    birds = (min(run.size("flock"), run.population) - 1) // 2 * 2 + 1
    k, x = run.size("neighbours"), run.size("shared")
    owners = np.repeat(np.arange(birds), [k] + [k - x] * (birds - 1))
    return np.pad(owners, (0, -len(owners) % birds)).reshape(birds, -1).T


def _costs(run: Run, members: Members, row: Array) -> Array:
    """For `row [flocks, n]`."""
    flock = jnp.repeat(jnp.arange(len(row)), row.shape[1])
    return costs_of(run, members.points[row.ravel()], flock).reshape(row.shape)


def _end_tour(run: Run, rng: RandomStream, state: Flocks) -> tuple[Members, Array, Array, Array]:
    (steps, birds), size = _owners(run).shape, len(state.members.points)
    row, tour = jnp.arange(size).reshape(-1, birds), mark_stale(run, state.tour)
    tries = (row[:, :, None] + size * jnp.arange(steps)).reshape(len(row), -1)
    own, costs = _costs(run, state.members, row), _costs(run, tour, tries)
    k, x = run.size("neighbours"), run.size("shared")
    choice = share_neighbours(costs, own, k, x, bool(run.settings["share_equals"]))

    temperature = geometric(run.number("temperature"), run.number("cooling"), state.cooled)
    accepted = metropolis(gather(costs, choice) - own, temperature * own, rng.uniform(own.shape))
    kept = jnp.where(accepted, size + gather(tries, choice), row)
    due = (run.iteration // steps + 1) % run.size("tours") == 0
    kept = jnp.where(due, new_leader(kept, rng.below(2, len(row))), kept)

    best = run.archive.points[:, 0].min()
    stalled = jnp.where(best < state.best, 0, state.stalled + 1)
    cooled, stalled = jnp.where(stalled >= run.size("reheat"), 0, jnp.stack([state.cooled + 1, stalled]))
    return take_rows(joined(state.members, tour), kept.ravel()), cooled, stalled, best


IMBO = Algorithm(
    "imbo",
    init,
    step,
    population=20,
    parameters=(
        Parameter("flock", 5, "Birds in one flock, rounded down to odd. The population holds as many as fit.", 1, 101),
        Parameter("neighbours", 11, "k: neighbours that the leader tries in a tour.", 1, 100),
        Parameter("shared", 5, "x: neighbours that a bird passes to the next.", 0, 49),
        Parameter("tours", 20, "m: tours under one leader.", 1),
        Parameter("temperature", 0.5, "The first temperature, as a share of the cost; 0 in the plain flock.", 0),
        Parameter("cooling", 0.95, "The factor on the temperature after each tour.", 0.001, 1),
        Parameter("reheat", 500, "Tours without a better line after which the temperature is set again.", 1),
        Parameter("replace_at_once", True, "Take a neighbour that is no worse at once, not at the end of the tour."),
        Parameter("share_equals", False, "Pass on neighbours that cost the same as the bird, as the plain flock does."),
        *SCORING,
        PUBLISHED,
    ),
    summary="The improved migrating birds.",
    source="Li et al. 2023",
    published_population=5,
)
