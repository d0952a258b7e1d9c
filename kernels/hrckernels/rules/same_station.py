"""Positive zoning: the jobs of a group share a station. They are each other's *mates*."""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array

from hrckernels.arrays import count_bits, look_up, pack_bits, take
from hrckernels.interfaces import KeepsStationState, RequiresJobs, Site, Traits
from hrckernels.partial import PartialLines
from hrckernels.step import StationState
from hrckernels.tables import SKIPPED, Spec


class Present(NamedTuple):
    here: Array  # the bit set of the jobs at this station
    wanted: Array  # the bit set of the jobs that the line does
    missing: Array  # pairs of a job here and a mate that is not here


class SameStation(KeepsStationState, RequiresJobs):
    """Bit sets are over the jobs that some group names."""

    named: Array  # [32 * words] the job of each bit
    bit: Array  # [words, jobs] the job itself
    mates: Array  # [words, jobs]
    needed_by: Array  # [words, jobs] those with a mate that is this job, or comes after it

    traits = Traits(reversible=False, skipping_pays=True, needs_cuts=True)

    def open(self, state: None, line: PartialLines) -> Present:
        wanted = pack_bits(take(line.placements, slice(None), self.named) != SKIPPED).T
        return Present(jnp.zeros_like(wanted), wanted, jnp.zeros_like(line.used))

    def job_data(self, spec: Spec, site: Site, jobs: Array) -> Array:
        return look_up(self.needed_by, jobs)

    def required(self, state: Present, data: Array) -> Array:
        return (count_bits(state.here & data) > 0) & (state.missing > 0)

    def place(self, state: Present, site: Site, station: StationState, job: Array, lane: Array) -> Present:
        mates = look_up(self.mates, job)
        missing = state.missing + count_bits(mates & state.wanted) - 2 * count_bits(mates & state.here)
        return Present(state.here | look_up(self.bit, job), state.wanted, missing)

    def missing(self, state: Present) -> Array:
        return state.missing
