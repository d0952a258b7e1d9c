"""Mixed-model lines with drift: each variant's own timetable may end at most the drift after the cycle time."""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array

from hrckernels.arrays import largest, look_up, take
from hrckernels.interfaces import KeepsTimetables, Site, WorkloadHint
from hrckernels.partial import PartialLines
from hrckernels.step import Pick
from hrckernels.tables import NEVER, Spec


class Timetables(NamedTuple):
    clocks: tuple[Array, ...]  # [variants, ...] when each operator is free
    load: Array  # the latest end of any variant, less the drift


class VariantData(NamedTuple):
    durations: list[Array]  # [variants, ...] for each lane
    drift: Array


class Variants(KeepsTimetables, WorkloadHint):
    duration: Array  # [variants, crews, lanes, jobs] 0 if the variant lacks the job
    drift: Array  # [crews]
    work: Array  # [variants, jobs] float: the least time of each job, for each clock of a station
    clocks: tuple[None, ...]  # one for each operator; as the length of a tuple, their number is static

    def timetables(self) -> int:
        return len(self.duration) if len(self.clocks) > 1 else 0

    def workloads(self, cycle: Array) -> Array:
        return self.work / jnp.maximum(cycle + self.drift.max(), 1)

    def open(self, state: None, line: PartialLines) -> Timetables:
        free = jnp.zeros((len(self.duration), len(line.used)), jnp.int32)
        return Timetables((free,) * len(self.clocks), jnp.zeros_like(line.used))

    def job_data(self, spec: Spec, site: Site, jobs: Array) -> VariantData:
        durations = [look_up(self.duration, site.crew, lane, jobs) for lane in range(len(spec.lanes))]
        return VariantData(durations, take(self.drift, site.crew))

    def load_with(
        self, spec: Spec, state: Timetables, data: VariantData, lane: int, ready: Array | None, load: Array
    ) -> Array:
        ends = _ends(largest(state.clocks[clock] for clock in spec.lanes[lane]), ready, data.durations[lane])
        return largest([load, state.load, jnp.minimum(ends.max(0) - data.drift, NEVER - 1)])

    def schedule(self, state: Timetables, site: Site, pick: Pick, occupies: list[Array]) -> tuple[Timetables, Array]:
        duration = look_up(self.duration, site.crew, pick.lane, pick.job)
        free = largest(jnp.where(busy, clock, 0) for busy, clock in zip(occupies, state.clocks, strict=True))
        ends = _ends(free, pick.ready.of_rule.get(self.name), duration)
        clocks = (
            jnp.where(busy & (duration > 0), ends, clock) for busy, clock in zip(occupies, state.clocks, strict=True)
        )
        return Timetables(tuple(clocks), jnp.maximum(state.load, ends.max(0) - take(self.drift, site.crew))), ends

    def load(self, state: Timetables, load: Array) -> Array:
        return jnp.maximum(load, state.load)


def _ends(free: Array, ready: Array | None, duration: Array) -> Array:
    """A job that a variant lacks passes precedence on, and waits for no operator."""
    start = jnp.where(duration > 0, free, 0)
    return (start if ready is None else jnp.maximum(start, ready)) + duration
