"""Alternatives: of each group of branches, exactly one is done. A group may lie inside a branch of another."""

import jax.numpy as jnp
from jax import Array

from hrckernels.arrays import take
from hrckernels.interfaces import ChoosesJobs


class Alternatives(ChoosesJobs):
    group: Array  # [depth, jobs] the groups around each job, from the outermost on; then −1
    branch: Array  # [depth, jobs]

    def wanted(self, branches: Array) -> Array:
        return ((self.group < 0) | (take(branches, slice(None), jnp.maximum(self.group, 0)) == self.branch)).all(1)

    def branches_of(self, done: Array, branches: Array) -> Array:
        group = jnp.where(done[:, None] & (self.group >= 0), self.group, branches.shape[1])
        line = jnp.arange(len(done))[:, None, None]
        return branches.at[line, group].max(jnp.broadcast_to(self.branch, group.shape), mode="drop")

    def branch_maxima(self, values: Array, least: Array) -> Array:
        return least.at[jnp.where(self.group >= 0, self.group, len(least)), self.branch].max(values, mode="drop")
