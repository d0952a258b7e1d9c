"""The self-check of the GPU kernels: before a device first uses one, it must give what plain XLA gives there."""

import logging
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import jax
import jax.numpy as jnp
from jax import Array, lax

from hrcjax.algorithms.interface import Run
from hrcjax.errors import InputError
from hrcjax.search.loop import Inputs, Program
from hrcjax.search.runtime.compiler import GRAPH_OPTIONS, compile_with, compiler_options
from hrckernels.ranking.pareto import Archive, add
from hrckernels.tables import Spec

STEPS = 4  # the beam builds a station in each

log = logging.getLogger("hrcjax")


def checked(spec: Spec, device: jax.Device, work: Callable[..., object], *arguments: Any) -> Spec:
    """The spec with which `work(spec, *arguments)` may run: without kernels, if those fail the check."""
    if spec.kernels is None or (fault := kernel_fault(spec, device, work, *arguments)) is None:
        return spec
    log.warning(
        "The GPU kernels failed their self-check on %s: %s. This run uses plain XLA, which is slower.",
        device.device_kind,
        fault,
    )
    return replace(spec, kernels=None)


def kernel_fault(spec: Spec, device: jax.Device, work: Callable[..., object], *arguments: Any) -> str | None:
    """Run each kernel of `work(spec, *arguments)` beside plain XLA, on the same input. None if all agree."""

    def count_differences(arguments: tuple) -> Array:
        differences = jax.new_ref(jnp.int32(0))

        def note(differs: Array) -> None:
            differences[...] += differs

        assert spec.kernels is not None
        work(replace(spec, kernels=spec.kernels._replace(on_comparison=note)), *arguments)
        return differences[...]

    try:
        given = jax.device_put(arguments, device)
        check = compile_with(compiler_options([device]) | GRAPH_OPTIONS, jax.jit(count_differences).lower(given))
        differences = jax.device_get(check(given))
    except InputError:
        raise
    except Exception as error:  # a missing back end, an unknown operation, or a compiler or driver that gives up
        first_line = str(error).partition("\n")[0].rstrip(".")
        return f"{type(error).__name__}: {first_line}"
    return "their results differ from those of plain XLA" if differences else None


def first_steps(program: Program, spec: Spec, inputs: Inputs, archive: Archive) -> None:
    """The start of a search on one island, as a `work` to check."""

    def view(step: Array, archive: Archive) -> Run:
        settings = {**dict(program.static), **inputs.numbers}
        return Run(spec, inputs.tables, program.population, settings, archive, step, inputs.seed)

    def take_step(step: Array, carried: tuple[Any, Archive]) -> tuple[Any, Archive]:
        state, batch = program.algorithm.step(view(step, carried[1]), carried[0])
        return state, add(carried[1], batch.objectives, batch.violation == 0, batch.lines, spec)

    lax.fori_loop(0, STEPS, take_step, (program.algorithm.init(view(jnp.int32(-1), archive)), archive))
