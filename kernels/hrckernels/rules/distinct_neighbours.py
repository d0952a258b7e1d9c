"""Neighbouring stations differ in their kind of crew."""

import jax.numpy as jnp
from jax import Array

from hrckernels.arrays import take
from hrckernels.interfaces import Appraisal, CrewConstraint, ScoreHint, Traits
from hrckernels.step import StationState


class DistinctNeighbours(CrewConstraint, ScoreHint):
    """A line's state is its last station's kind, and 0 before the first."""

    kind: Array  # [crews] from 1

    traits = Traits(skipping_pays=True)

    def start(self, wanted: Array) -> Array:
        return jnp.zeros(len(wanted), jnp.int32)

    def allows_crews(self, state: Array) -> Array:
        return self.kind != state[:, None]

    def close(self, state: Array, station: StationState, crew: Array, cycle: Array) -> Array:
        return take(self.kind, crew)

    def appraise(self, state: Array, station: StationState, crew: Array, cycle: Array) -> Appraisal:
        return Appraisal(stratum=(take(self.kind, crew)[:, None],))
