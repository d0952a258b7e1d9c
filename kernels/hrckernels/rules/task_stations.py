"""Assignment restrictions: a job is done at one of the stations that its tasks list."""

import jax.numpy as jnp
from jax import Array

from hrckernels.arrays import look_up, take
from hrckernels.interfaces import RequiresJobs, Site, StationConstraint, Traits
from hrckernels.tables import Spec


class TaskStations(StationConstraint, RequiresJobs):
    allowed: Array  # [stations, jobs] bool
    release: Array  # [jobs] the first possible station
    due: Array  # [jobs] the last

    traits = Traits(reversible=False, skipping_pays=True, needs_cuts=True)

    def station_range(self) -> tuple[Array, Array]:
        return self.release, self.due

    def allows_station(self, site: Site, jobs: Array) -> Array:
        return look_up(self.allowed, jnp.minimum(site.number, len(self.allowed) - 1), jobs)

    def job_data(self, spec: Spec, site: Site, jobs: Array) -> Array:
        return take(self.due, jobs) <= site.number

    def required(self, state: None, data: Array) -> Array:
        return data
