"""Two-sided lines. Crews and lanes already say who stands where, so this only tells the beam each side's work."""

import jax.numpy as jnp
from jax import Array

from hrckernels.interfaces import WorkloadHint


class TwoSides(WorkloadHint):
    work: Array  # [2, jobs] float: the least time of a job that is tied to each side, for each operator of a side

    def workloads(self, cycle: Array) -> Array:
        return self.work / jnp.maximum(cycle, 1)
