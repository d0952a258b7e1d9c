"""Changeovers: a station's jobs form a tour, and each change along it takes time."""

import jax.numpy as jnp
from jax import Array

from hrckernels.arrays import look_up
from hrckernels.interfaces import Site, TimeBetweenJobs, Traits
from hrckernels.partial import PartialLines
from hrckernels.step import StationState


class Changeovers(TimeBetweenJobs):
    """A station's state is its first job, not counting dummies."""

    times: Array  # [matrices, jobs, jobs]
    matrix: Array  # [2, crews] for the changes inside a cycle, and for the way back to the first job

    traits = Traits(skipping_pays=True, skipping_is_rare=True)  # a job may shorten the tour of a later station

    def open(self, state: None, line: PartialLines) -> Array:
        return jnp.zeros_like(line.used)

    def gaps(self, state: Array, site: Site, station: StationState, jobs: Array) -> tuple[Array, Array]:
        (onward, back), turned = look_up(self.matrix, site.crew), site.backward

        def between(matrix: Array, earlier: Array, later: Array) -> Array:
            return look_up(self.times, matrix, jnp.where(turned, later, earlier), jnp.where(turned, earlier, later))

        way_in = jnp.where(station.staffed, between(onward, station.last, jobs), 0)
        return way_in, between(back, jobs, jnp.where(station.staffed, state, jobs))

    def place(self, state: Array, site: Site, station: StationState, job: Array, lane: Array) -> Array:
        return jnp.where(station.staffed, state, job)
