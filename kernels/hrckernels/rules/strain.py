"""Strain: the ergonomic points that each human bears, as a limit and as an objective."""

from dataclasses import replace
from typing import NamedTuple, Self

import jax.numpy as jnp
from jax import Array, lax

from hrckernels.arrays import look_up, take
from hrckernels.interfaces import Goal, JobConstraint, Objective, Site, Traits, WorkloadHint
from hrckernels.partial import PartialLines
from hrckernels.step import StationState
from hrckernels.tables import Spec


class StationStrain(NamedTuple):
    borne: Array  # [humans, ...] points
    copies: Array  # of the station, which share those points


class StrainData(NamedTuple):
    points: list[Array]  # for each lane
    copies: Array


class Strain(JobConstraint, Objective, WorkloadHint):
    """A line's state is the most that any of its humans bears."""

    points: Array  # [crews, lanes, jobs]
    bearer: Array  # [humans, lanes] bool
    least: Array  # [jobs] float: the fewest points of each
    most: Array
    crew_copies: Array  # [crews]
    job_copies: Array  # [jobs]

    traits = Traits(skipping_pays=True, needs_cuts=True)

    def for_sweep(self, goal: Goal) -> Self:
        return replace(self, most=jnp.minimum(self.most, goal.caps.get("strain", self.most)))

    def workloads(self, cycle: Array) -> Array:
        return self.least[None] / jnp.maximum(self.most, 1) / len(self.bearer)

    def start(self, wanted: Array) -> Array:
        return jnp.zeros(len(wanted), jnp.int32)

    def open(self, state: Array, line: PartialLines) -> StationStrain:
        return StationStrain(jnp.zeros((len(self.bearer), len(state)), jnp.int32), jnp.ones_like(state))

    def job_data(self, spec: Spec, site: Site, jobs: Array) -> StrainData:
        points = [look_up(self.points, site.crew, lane, jobs) for lane in range(len(spec.lanes))]
        return StrainData(points, self._copies(site, jobs))

    def allows(self, state: StationStrain, data: StrainData, lane: int) -> Array:
        borne = sum(jnp.where(bears, each, 0) for bears, each in zip(self.bearer[:, lane], state.borne, strict=True))
        return borne + data.points[lane] <= self.most * jnp.maximum(state.copies, data.copies)

    def place(self, state: StationStrain, site: Site, station: StationState, job: Array, lane: Array) -> StationStrain:
        bears = look_up(self.bearer, lane + jnp.zeros_like(job))
        points = jnp.where(bears, look_up(self.points, site.crew, lane, job), 0)
        return StationStrain(state.borne + points, jnp.maximum(state.copies, self._copies(site, job)))

    def close(self, state: Array, station: StationState, crew: Array, cycle: Array) -> Array:
        borne, copies = station.of_rule[self.name]
        return jnp.maximum(state, lax.div(borne.max(0) + copies - 1, copies))

    def objectives(self, state: Array) -> dict[str, Array]:
        return {"strain": state}

    def _copies(self, site: Site, jobs: Array) -> Array:
        return jnp.minimum(take(self.job_copies, jobs), take(self.crew_copies, site.crew))
