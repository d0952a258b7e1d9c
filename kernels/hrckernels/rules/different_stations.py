"""Negative zoning: no two jobs of a group share a station."""

import jax.numpy as jnp
from jax import Array

from hrckernels.arrays import count_bits, look_up
from hrckernels.interfaces import JobConstraint, Site, Traits
from hrckernels.partial import PartialLines
from hrckernels.step import StationState
from hrckernels.tables import Spec


class DifferentStations(JobConstraint):
    """Bit sets are over the jobs that some group names. A station's state is the set of those that it holds."""

    bit: Array  # [words, jobs] the job itself
    apart: Array  # [words, jobs]

    traits = Traits(skipping_pays=True, needs_cuts=True)

    def open(self, state: None, line: PartialLines) -> Array:
        return jnp.zeros((len(self.bit), len(line.used)), jnp.uint32)

    def job_data(self, spec: Spec, site: Site, jobs: Array) -> Array:
        return look_up(self.apart, jobs)

    def allows(self, state: Array, data: Array, lane: int) -> Array:
        return count_bits(state & data) == 0

    def place(self, state: Array, site: Site, station: StationState, job: Array, lane: Array) -> Array:
        return state | look_up(self.bit, job)
