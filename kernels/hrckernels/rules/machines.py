"""A station has at most so many kinds of machine."""

import jax.numpy as jnp
from jax import Array

from hrckernels.arrays import count_bits, look_up
from hrckernels.interfaces import JobConstraint, Site
from hrckernels.partial import PartialLines
from hrckernels.step import StationState
from hrckernels.tables import Spec


class Machines(JobConstraint):
    """A station's state is the bit set of its machines."""

    needed: Array  # [words, jobs]
    most: Array

    def open(self, state: None, line: PartialLines) -> Array:
        return jnp.zeros((len(self.needed), len(line.used)), jnp.uint32)

    def job_data(self, spec: Spec, site: Site, jobs: Array) -> Array:
        return look_up(self.needed, jobs)

    def allows(self, state: Array, data: Array, lane: int) -> Array:
        return count_bits(state | data) <= self.most

    def place(self, state: Array, site: Site, station: StationState, job: Array, lane: Array) -> Array:
        return state | look_up(self.needed, job)
