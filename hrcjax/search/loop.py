"""The jitted search loop: one island on each device, with a shared archive."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
from jax import Array, lax
from jax.sharding import AbstractMesh, Mesh, PartitionSpec

from hrcjax.algorithms.interface import Algorithm, Run
from hrcjax.model.result import Setting
from hrckernels.arrays import hashed
from hrckernels.loops import update_while
from hrckernels.ranking import pareto
from hrckernels.ranking.pareto import Archive
from hrckernels.tables import LineArrays, Spec, Tables

ISLANDS = "islands"
FRONT_CAPACITY = 128
MIGRATION_STEPS = 32


class Inputs(NamedTuple):
    """What differs between runs that share compiled code."""

    tables: Tables
    numbers: dict[str, Array]  # the algorithm's float parameters
    seed: Array
    targets: Array  # [objectives] lower bounds; a line that meets them all ends the run


class Island(NamedTuple):
    """All that a run carries from step to step. Outside the loop, each array has a leading axis of islands."""

    state: Any
    archive: Archive[LineArrays]
    steps: Array
    proven: Array


@dataclass(frozen=True)
class Program:
    """What is static in a run. Equal programs on inputs of equal shapes share compiled code."""

    algorithm: Algorithm
    spec: Spec
    population: int
    static: tuple[tuple[str, Setting], ...]
    islands: int

    @property
    def capacity(self) -> int:
        return 1 if len(self.spec.objectives) == 1 else FRONT_CAPACITY

    def begin(self, mesh: Mesh | AbstractMesh) -> Callable[[Inputs, Archive[LineArrays]], Island]:
        """A function from the inputs and a first archive to the islands before their first step."""

        def begin(inputs: Inputs, archive: Archive[LineArrays]) -> Island:
            state = self.algorithm.init(self._run(inputs, archive, jnp.int32(-1)))
            return _stacked(Island(state, archive, jnp.int32(0), jnp.bool_(False)))

        return _on_islands(begin, mesh, (PartitionSpec(), PartitionSpec()), PartitionSpec(ISLANDS))

    def advance(self, mesh: Mesh | AbstractMesh) -> Callable[[Inputs, Island, Array], tuple[Island, Array]]:
        """A function that steps up to a given count. It also returns `[steps, proven, found, batch, best...]`."""

        def advance(inputs: Inputs, stacked: Island, until: Array) -> tuple[Island, Array]:
            sizes = []

            def step(island: Island) -> Island:
                state, batch = self.algorithm.step(self._run(inputs, island.archive, island.steps), island.state)
                sizes.append(len(batch.violation))
                archive = pareto.add(island.archive, batch.objectives, batch.violation == 0, batch.lines, self.spec)
                return self._exchange(inputs, Island(state, archive, island.steps + 1, island.proven))

            start = jax.tree.map(lambda array: array[0], stacked)
            island = update_while(self.spec.gpu, lambda island: (island.steps < until) & ~island.proven, step, start)
            archive = island.archive
            best = jnp.where(archive.filled[:, None], archive.points, jnp.iinfo(jnp.int32).max).min(0)
            head = jnp.stack([island.steps, island.proven, archive.filled.any(), sizes[0]]).astype(jnp.int32)
            return _stacked((island, jnp.concatenate([head, best])))

        return _on_islands(
            advance, mesh, (PartitionSpec(), PartitionSpec(ISLANDS), PartitionSpec()), PartitionSpec(ISLANDS)
        )

    def _run(self, inputs: Inputs, archive: Archive[LineArrays], steps: Array) -> Run:
        seed = hashed(inputs.seed, lax.axis_index(ISLANDS))
        settings = {**dict(self.static), **inputs.numbers}
        return Run(self.spec, inputs.tables, self.population, settings, archive, steps, seed)

    def _exchange(self, inputs: Inputs, island: Island) -> Island:
        """Islands exchange lines at fixed step counts, and stop only then, so that timing never changes a result."""

        def proven(archive: Archive[LineArrays]) -> Array:
            return (archive.filled & (archive.points <= inputs.targets).all(1)).any()

        if self.islands == 1:
            return island._replace(proven=proven(island.archive))

        def from_neighbour(tree: Any) -> Any:
            return lax.ppermute(tree, ISLANDS, [(k, (k + 1) % self.islands) for k in range(self.islands)])

        def merge(archive: Archive[LineArrays]) -> tuple[Archive[LineArrays], Array]:
            everyone = lax.all_gather(archive, ISLANDS, tiled=True)
            anywhere = proven(everyone)
            return pareto.add(archive, everyone.points, everyone.filled, everyone.items, self.spec), anywhere

        due = island.steps % MIGRATION_STEPS == 0
        archive, done = lax.cond(due, merge, lambda archive: (archive, jnp.bool_(False)), island.archive)
        state, migrate = island.state, self.algorithm.migrate
        if migrate is not None:
            run = self._run(inputs, archive, island.steps)
            state = lax.cond(due, lambda own: migrate(run, own, from_neighbour(own)), lambda own: own, state)
        return Island(state, archive, island.steps, done)


def _stacked(tree: Any) -> Any:
    return jax.tree.map(lambda array: jnp.asarray(array)[None], tree)


def _on_islands(function: Callable, mesh: Mesh | AbstractMesh, in_specs: tuple, out_specs: PartitionSpec) -> Callable:
    # By default, a GPU multiplies matrices with only 10 bits of each float's fraction (TF32).
    function = jax.default_matmul_precision("highest")(function)
    return jax.shard_map(function, mesh=mesh, in_specs=in_specs, out_specs=out_specs, check_vma=False)
