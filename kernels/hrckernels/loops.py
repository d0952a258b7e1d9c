"""Loops, shaped for the device. Both shapes give the same result.

On a GPU, each test of a loop whose end depends on data waits for the host, and a counted loop does not. So there a
loop takes many turns between two tests; a turn past the end must change nothing.

On a CPU, XLA launches each fused operation on its own, which costs more than a short vector's arithmetic. So a hot
loop is compiled as one kernel.
"""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import TypeVar

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array, lax

from hrckernels.arrays import Tree, take
from hrckernels.jax_version import is_tested_jax

Result = TypeVar("Result")


def repeat(turn: Callable[[Tree], Tree], state: Tree, going: Callable[[Tree], Array], turns_per_test: int) -> Tree:
    """Take turns while `going`."""
    if turns_per_test == 1:
        return lax.while_loop(going, turn, state)
    return lax.while_loop(going, lambda state: counted(turn, state, turns_per_test), state)


def counted(turn: Callable[[Tree], Tree], state: Tree, turns: int) -> Tree:
    return lax.scan(lambda state, _: (turn(state), None), state, length=turns)[0]


def in_one_kernel(gpu: bool, work: Callable[[], Result]) -> Result:
    """Do `work`, which may hold no scatter, sort or barrier: as one CPU kernel where this JAX can, else as it is.

    An XLA that cannot may abort the process, which no `except` catches. So an untested JAX is not even tried.
    """
    return _as_one_kernel(work) if not gpu and is_tested_jax() and _one_kernel_works() else work()


@cache
def _one_kernel_works() -> bool:
    """Compile and run a small loop as one kernel, and check its result."""

    def doubled_thrice(values: Array) -> Array:
        return _as_one_kernel(lambda: counted(lambda each: each + each, values, 3))

    def trial() -> bool:
        values = jax.device_put(np.array([3, 7], np.int32), jax.devices("cpu")[0])
        return jax.device_get(jax.jit(doubled_thrice)(values)).tolist() == [24, 56]

    with ThreadPoolExecutor(1) as thread:  # the caller's thread is tracing, so nothing can run there
        outcome = thread.submit(trial)
        return outcome.exception() is None and outcome.result()


def _as_one_kernel(work: Callable[[], Result]) -> Result:
    """Give `work` the undocumented attribute that XLA gives its own small loops.

    XLA aborts on such a kernel if it can do without one of the inputs. So each is read, and hidden behind a barrier.
    """
    from jax.experimental.xla_metadata import set_xla_metadata

    traced, shapes = jax.make_jaxpr(work, return_shape=True)()
    inputs = {k: value for k, value in enumerate(traced.consts) if value.size}

    def kernel(given: dict[int, Array]) -> tuple[list[Array], Array | int]:
        values = [given[k] if k in given else jnp.zeros_like(value) for k, value in enumerate(traced.consts)]
        all_read = sum(each.ravel()[0].astype(jnp.float32) for each in given.values())
        return jax.core.eval_jaxpr(traced.jaxpr, values), all_read

    outputs = jax.jit(kernel)(lax.optimization_barrier(inputs))
    outputs = lax.optimization_barrier(set_xla_metadata(outputs, xla_cpu_small_call="true", inlineable="false"))
    return jax.tree.unflatten(jax.tree.structure(shapes), outputs[0])


def put(gpu: bool, array: Array, index: Array, values: Array) -> Array:
    """A scatter into a flat `array`, for use `in_one_kernel`."""
    index, values = index.reshape(-1), jnp.broadcast_to(values, index.shape).reshape(-1)
    if gpu:
        return array.at[index].set(values, mode="promise_in_bounds", wrap_negative_indices=False)

    def put_one(k: Array, array: Array) -> Array:
        at, value = (lax.dynamic_slice_in_dim(each, k, 1, allow_negative_indices=False) for each in (index, values))
        return lax.dynamic_update_slice_in_dim(array, value, at[0], 0, allow_negative_indices=False)

    return lax.fori_loop(0, len(index), put_one, array)


def once(vector: Array) -> Array:
    """XLA copies arithmetic into each of its readers, but never a gather. This one costs nothing."""
    return take(vector, jnp.arange(len(vector)))
