"""Two forms of an ant colony's pheromone trails, and how ants follow and update each.

`TrailTables` are Ma'ruf et al.'s: a strength for each task on each lane of each station, read before every pick.
`TrailSamples` keep some good ants' choices for each task, and a choice is as strong as it is frequent among them.
An ant then needs a single draw for each task, and can use the linear decoder.
"""

from typing import NamedTuple

import jax
import jax.numpy as jnp
import optax
from jax import Array, lax

from hrcjax.algorithms.interface import Run
from hrcjax.algorithms.parts.evaluation import as_members, points_of, stations_used
from hrcjax.algorithms.parts.members import first_members
from hrckernels.arrays import hashed, look_up, select, take, take_rows, to_uniform
from hrckernels.decoding.genome import Genome
from hrckernels.decoding.priority import PickContext, Score
from hrckernels.interfaces import ChoosesJobs
from hrckernels.random_stream import RandomStream
from hrckernels.ranking.fronts import best_first, sorted_by
from hrckernels.tables import NEVER, Batch, lane_of, station_of

LEAST_PHEROMONE = 1e-3  # no choice is ever ruled out
SAMPLES = 16  # kept for each gene


class TrailTables(NamedTuple):
    tasks: Array  # [stations, lanes, jobs]
    crews: Array  # [stations, crews]
    branches: Array  # [groups, branches]

    @classmethod
    def fresh(cls, run: Run, rng: RandomStream) -> "TrailTables":
        (crews, lanes, jobs), stations, groups = run.tables.duration.shape, run.spec.slots, len(run.tables.branches)
        return cls(*map(jnp.ones, ((stations, lanes, jobs), (stations, crews), (groups, run.size("branches")))))

    def follow(self, run: Run, rng: RandomStream, ants: Genome) -> tuple[Genome, Score | None]:
        """The ants with their branches and crews, and the score by which they pick their tasks."""
        alpha, real = run.number("alpha"), jnp.arange(self.crews.shape[1]) < run.tables.crews
        branches = _draw(run, rng, self.branches**alpha * _branch_heuristic(run))
        ants = ants._replace(crews=_draw(run, rng, self.crews**alpha * real), branches=branches)
        return ants, _score(run, rng, alpha * jnp.log(self.tasks))

    def renewed(self, run: Run, rng: RandomStream, share: Array, ants: Genome, batch: Batch) -> "TrailTables":
        """Each of the best ants deposits lower bound / cycle time on each choice that it made."""
        ants, batch = take_rows((ants, batch), _elite(run, points_of(run, batch)))
        lines, station = batch.lines, jnp.arange(len(self.crews))
        amount = jnp.minimum(jnp.maximum(run.tables.floor, 1) / jnp.maximum(lines.cycle, 1), 1)[:, None]
        amount /= len(lines.cycle) * run.number("evaporation")
        at = station_of(lines.placements), lane_of(lines.placements), lines.jobs
        laid = TrailTables(
            _deposits(self.tasks.shape, at, amount * (lines.placements >= 0)),
            _deposits(self.crews.shape, (station, lines.crews), amount * (station < stations_used(lines)[:, None])),
            _deposits(self.branches.shape, (jnp.arange(len(self.branches)), ants.branches), amount + 0 * ants.branches),
        )
        return optax.incremental_update(laid, self, share)


class TrailSamples(NamedTuple):
    """For a front, even ants and samples improve the first objective. Each odd ant follows one line of the front."""

    choices: Genome  # [SAMPLES]

    @classmethod
    def fresh(cls, run: Run, rng: RandomStream) -> "TrailSamples":
        return cls(first_members(run, rng, SAMPLES).genomes)

    def follow(self, run: Run, rng: RandomStream, ants: Genome) -> tuple[Genome, Score | None]:
        """An ant takes each gene from a random sample or, with probability LEAST_PHEROMONE^α, keeps its own."""
        own_chance, is_front = LEAST_PHEROMONE ** run.number("alpha"), len(run.spec.objectives) > 1
        odd, home = jnp.arange(run.population) % 2 == 1, rng.below(SAMPLES, run.population) | 1

        def drawn(samples: Array, own: Array) -> Array:
            bits = rng.bits(own.shape)
            sample = (bits % SAMPLES).astype(jnp.int32)
            sample = jnp.where(odd[:, None], home[:, None], sample & ~1) if is_front else sample
            return jnp.where(to_uniform(bits) < own_chance, own, look_up(samples, sample, jnp.arange(own.shape[1])))

        # Without a sample, a short task tends to come early.
        keys = ants.keys / (ants.keys + (1 - ants.keys) * _relative_work(run) ** run.number("beta"))
        genes = [*map(drawn, self.choices[:-1], ants._replace(keys=keys)[:-1])]
        return Genome._make([*genes, take(self.choices.cycle, home) if is_front else ants.cycle]), None

    def renewed(self, run: Run, rng: RandomStream, share: Array, ants: Genome, batch: Batch) -> "TrailSamples":
        """This `share` of the samples evaporates, and the best ants replace them."""
        points = points_of(run, batch)
        elite = _elite(run, points)
        place = rng.below(len(elite), SAMPLES)
        depositor = elite[place]
        if len(run.spec.objectives) > 1:
            depositor = jnp.where(jnp.arange(SAMPLES) % 2 == 0, sorted_by(points[:, 0])[place], depositor)
        laid = as_members(run, *take_rows((ants, batch), depositor)).genomes
        return TrailSamples(select(rng.chance(share, SAMPLES), laid, self.choices))


def _deposits(shape: tuple[int, ...], at: tuple[Array, ...], amounts: Array) -> Array:
    """A table of the least pheromone, plus `amounts [ants, choices]`. No ant adds to one cell twice."""

    def as_floats() -> Array:
        return jnp.full(shape, LEAST_PHEROMONE).at[at].add(amounts, mode="drop")

    return lax.platform_dependent(
        cpu=as_floats, default=lambda: LEAST_PHEROMONE + sums_in_any_order(shape, at, amounts)
    )


def sums_in_any_order(shape: tuple[int, ...], at: tuple[Array, ...], amounts: Array) -> Array:
    """A GPU adds in an order that changes from run to run. Only a sum of integers then stays the same."""
    unit = amounts.max(initial=LEAST_PHEROMONE) * len(amounts) / 2**30  # no sum can overflow
    return unit * jnp.zeros(shape, jnp.int32).at[at].add(jnp.round(amounts / unit).astype(jnp.int32), mode="drop")


def _elite(run: Run, points: Array) -> Array:
    return best_first(points, run.spec)[: max(1, run.population * run.size("elite") // run.size("colony"))]


def _relative_work(run: Run) -> Array:
    return (1 + run.tables.work) / (1 + run.tables.work.sum() / run.tables.jobs)


def longest_durations(run: Run) -> Array:
    """`[jobs]`: the duration of each job's slowest mode."""
    return jnp.where(run.tables.duration < NEVER, run.tables.duration, 0).max((0, 1)).astype(jnp.float32)


def _draw(run: Run, rng: RandomStream, weights: Array) -> Array:
    """`[population, rows]`: a roulette on each row of `weights`."""
    totals = jnp.cumsum(weights, axis=1)
    spins = (1 - rng.uniform((run.population, len(weights)))) * totals[:, -1]
    return jax.vmap(jnp.searchsorted, (0, 1), 1)(totals, spins).astype(jnp.int32)


def _branch_heuristic(run: Run) -> Array:
    """`[groups, branches]`: (1 / the branch's longest task)^β, relative to the group's best (eq. 30)."""
    tables, shape = run.tables, (len(run.tables.branches), run.size("branches"))
    time, longest = jnp.ones(shape), longest_durations(run)
    for rule in tables.each(ChoosesJobs):
        time = rule.branch_maxima(longest, time)
    real = jnp.arange(shape[1]) < tables.branches[:, None]
    return jnp.where(real, (jnp.where(real, time, jnp.inf).min(1, keepdims=True) / time) ** run.number("beta"), 0)


def _score(run: Run, rng: RandomStream, log_trails: Array) -> Score:
    seed, job = rng.bits(), jnp.arange(log_trails.shape[2], dtype=jnp.uint32)

    def score(pick: PickContext) -> Array:
        """With Gumbel noise on the logarithms of the weights, the highest score is a roulette's choice (eq. 33)."""
        noise = to_uniform(hashed(hashed(seed, pick.member, pick.turn, pick.lane)[:, None] + job))
        trail = take(log_trails, jnp.minimum(pick.station, len(log_trails) - 1), pick.lane)
        merit = trail - run.number("beta") * jnp.log1p(pick.end) - jnp.log(-jnp.log(noise))
        return 0.5 + merit / (32 * (1 + run.number("alpha") + 2 * run.number("beta")))

    return score
