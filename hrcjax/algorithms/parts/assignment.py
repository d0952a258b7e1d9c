"""The neighbourhoods of Nourmohammadi et al. (2022), on a station row and an operator row.

The station row is `Members.stations`, and the operator row is the genome's `modes`. Both are
`[population, jobs]`. Each move changes the members that are `active [population]`.
"""

import jax.numpy as jnp
from jax import Array

from hrcjax.algorithms.interface import Run
from hrcjax.algorithms.parts.members import Members
from hrckernels.arrays import take
from hrckernels.operators.permutations import gather, mutate, scatter, swap
from hrckernels.operators.precedence import members_of, window
from hrckernels.random_stream import RandomStream
from hrckernels.tables import NEVER

CREW_SHARE = 0.3  # of the operator moves, where both crews and operators within a crew can differ


def swap_stations(run: Run, rng: RandomStream, members: Members, active: Array) -> Members:
    """Exchange the stations of two tasks, neither of which precedes the other."""
    stations, timed = members.stations, _real_jobs(run, members)
    first = rng.among(timed)
    low, high = _station_range(run, members, first)
    own = gather(stations, first)
    related = members_of(run.tables.far_before[0], first) | members_of(run.tables.far_before[1], first)
    partners = timed & ~related & (stations != own[:, None]) & (low[:, None] <= stations) & (stations <= high[:, None])
    second = rng.among(partners)
    low, high = _station_range(run, members, second)
    allowed = active & partners.any(1) & (low <= own) & (own <= high)
    return members._replace(stations=swap(stations, first, jnp.where(allowed, second, first)))


def mutate_station(run: Run, rng: RandomStream, members: Members, active: Array) -> Members:
    """Move a task to another station between those of its predecessors and its successors."""
    job = rng.among(_real_jobs(run, members))
    low, high = _station_range(run, members, job)
    station = low + rng.other_than(gather(members.stations, job) - low, jnp.maximum(high - low + 1, 1))
    return members._replace(stations=mutate(members.stations, jnp.where(active, job, -1), station.astype(jnp.int16)))


def swap_operators(run: Run, rng: RandomStream, members: Members, active: Array) -> Members:
    """Exchange the operators of two tasks, or the crews of their stations."""
    genomes, timed, whole = members.genomes, _real_jobs(run, members), _changes_crew(run, rng, active)
    first = rng.among(timed)
    rows = jnp.where(whole[:, None], members.stations, genomes.modes)
    second = rng.among(timed & (rows != gather(rows, first)[:, None]))
    here, there = (_station(members, job) for job in (first, second))
    return members._replace(
        genomes=genomes._replace(
            modes=swap(genomes.modes, first, jnp.where(active & ~whole, second, first)),
            crews=swap(genomes.crews, here, jnp.where(active & whole, there, here)),
        )
    )


def mutate_operator(run: Run, rng: RandomStream, members: Members, active: Array) -> Members:
    """Give a task another operator who can do it, or its station another crew."""
    genomes, job, whole = members.genomes, rng.among(_real_jobs(run, members)), _changes_crew(run, rng, active)
    station, lanes = _station(members, job), jnp.arange(len(run.spec.lanes))
    crew = gather(genomes.crews, station)
    able = take(run.tables.duration, crew[:, None], lanes, job[:, None]) < NEVER
    lane = rng.among(able & (lanes != gather(genomes.modes, job)[:, None]))
    # A new crew's operators are not the old ones, so each task there goes to the one who ends it first.
    modes = jnp.where((active & whole)[:, None] & (members.stations == station[:, None]), -1, genomes.modes)
    return members._replace(
        genomes=genomes._replace(
            modes=mutate(modes, jnp.where(active & ~whole, job, -1), lane),
            crews=mutate(genomes.crews, jnp.where(active & whole, station, -1), rng.other_than(crew, run.tables.crews)),
        )
    )


def close_gaps(run: Run, members: Members) -> Members:
    """Renumber the stations so that none is empty. Each keeps its crew."""
    crews, timed = members.genomes.crews, _real_jobs(run, members)
    stations = jnp.where(timed, members.stations, crews.shape[1])
    used = scatter(jnp.zeros_like(crews), stations, jnp.int32(1))
    number = jnp.cumsum(used, axis=1) - 1
    crews = scatter(crews, jnp.where(used > 0, number, crews.shape[1]), crews)
    stations = jnp.where(timed, gather(number, jnp.where(timed, stations, 0)), -1).astype(jnp.int16)
    return members._replace(genomes=members.genomes._replace(crews=crews), stations=stations)


def _real_jobs(run: Run, members: Members) -> Array:
    return (members.stations >= 0) & ~run.tables.dummy


def _station(members: Members, job: Array) -> Array:
    return jnp.maximum(gather(members.stations, job), 0).astype(jnp.int32)


def _changes_crew(run: Run, rng: RandomStream, active: Array) -> Array:
    share = 1 if len(run.spec.lanes) == 1 else CREW_SHARE if len(run.tables.crew_size) > 1 else 0
    return rng.chance(share, active.shape)


def _station_range(run: Run, members: Members, job: Array) -> tuple[Array, Array]:
    """The first and the last station to which each `job` can move. That may be a new one, after the last in use."""
    stations, timed = members.stations.astype(jnp.int32), _real_jobs(run, members)
    last = jnp.minimum(stations.max(1) + 1, run.tables.stations - 1)
    low, high = window(run.tables.far_before, job, stations, timed, last[:, None])
    if run.spec.u_line:  # a task waits for its predecessors on the entry side, or for its successors on the exit side
        low, high = jnp.minimum(low, window(run.tables.far_before[::-1], job, stations, timed, last[:, None])[0]), last
    return jnp.maximum(low, 0), high
