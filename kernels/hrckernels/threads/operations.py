"""JAX's array operations, as one thread does them: each gives the result's element at an index.

An index that depends on data is always clamped, as XLA does it. So no thread reads or writes outside an array.
"""

import itertools
import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import jax.numpy as jnp
from jax import Array, lax
from jax.extend.core import JaxprEqn

from hrckernels.threads.values import (
    MOST_UNROLLED,
    Index,
    Position,
    Thread,
    Value,
    as_element,
    choose,
    clamped,
    ravel,
    reads_of,
    unravel,
)


def apply(thread: Thread, equation: JaxprEqn, operands: list[Value]) -> list[Value]:
    """The results of an operation that has no loop of its own, and changes no array in place."""
    name, settings = equation.primitive.name, equation.params
    if name in ("split", "unstack"):
        return _parts(thread, equation, operands[0])
    if name in _SAME_IN_TRITON or name in _RESTATED:
        return [_elementwise(thread, equation, operands)]
    if name in _REDUCTIONS:
        return [_computed(thread, equation, operands, partial(_reduce, thread, name, settings["axes"], operands[0]))]
    if name in _VIEWS:
        return [_view(thread, equation.outvars[0].aval, operands[0], partial(_VIEWS[name], settings))]
    if name not in _MOVES:
        raise NotImplementedError(f"a GPU thread cannot do the operation {name}")
    result = _computed(thread, equation, operands, partial(_MOVES[name], thread, settings, operands))
    # Left to their readers, a chain of shifts would double the code with each link, and a few cells of a large buffer
    # would keep all of it from being written in place.
    is_shift = name == "concatenate" and result.shape[settings["dimension"]] > MOST_UNROLLED
    is_extract = name == "gather" and result.reads & operands[0].reads and result.size < operands[0].size
    return [thread.stored(result) if is_shift or is_extract else result]


def _computed(thread: Thread, equation: JaxprEqn, operands: list[Value], element: Callable[[Index], Array]) -> Value:
    result: Any = equation.outvars[0].aval
    value = Value(result.shape, result.dtype, element, reads_of(operands), reads_of(operands))
    return thread.loaded(value) if value.is_small else value


# Element by element


def _elementwise(thread: Thread, equation: JaxprEqn, operands: list[Value]) -> Value:
    name = equation.primitive.name
    operation = partial(_RESTATED.get(name, equation.primitive.bind), **equation.params)

    def element(index: Index) -> Array:
        return operation(*(thread.get(each, index[: len(each.shape)]) for each in operands))

    value = _computed(thread, equation, operands, element)
    elsewhere = (each.reads_elsewhere if each.size == value.size else each.reads for each in operands)
    return replace(value, reads_elsewhere=value.reads & frozenset().union(*elsewhere))


def _shift(shift: Callable[[Array, Array], Array], bits: Array, distance: Array) -> Array:
    """XLA defines a shift by a whole word or more, and the kernels count on that. Triton leaves it undefined."""
    width = 8 * bits.dtype.itemsize
    within, farthest = distance.astype(jnp.uint32) < width, as_element(width - 1, bits.dtype)
    shifted = shift(bits, lax.select(within, distance, farthest))
    return shifted if shift is lax.shift_right_arithmetic else lax.select(within, shifted, jnp.zeros_like(bits))


def _divide(divide: Callable[[Array, Array], Array], dividend: Array, divisor: Array) -> Array:
    """Triton leaves a division of integers by zero undefined too."""
    if jnp.issubdtype(dividend.dtype, jnp.floating):
        return divide(dividend, divisor)
    result = divide(dividend, lax.select(divisor == 0, jnp.ones_like(divisor), divisor))
    return lax.select(divisor == 0, dividend if divide is lax.rem else ~jnp.zeros_like(dividend), result)


_SAME_IN_TRITON = {"add", "sub", "mul", "neg", "abs", "sign", "max", "min", "and", "or", "xor", "not"}
_SAME_IN_TRITON |= {"eq", "ne", "lt", "le", "gt", "ge", "bitcast_convert_type"}
_SAME_IN_TRITON |= {"floor", "ceil", "sqrt", "exp", "log", "log1p", "pow", "integer_pow", "square"}
_RESTATED: dict[str, Callable[..., Array]] = {
    "shift_left": partial(_shift, lax.shift_left),
    "shift_right_logical": partial(_shift, lax.shift_right_logical),
    "shift_right_arithmetic": partial(_shift, lax.shift_right_arithmetic),
    "div": partial(_divide, lax.div),
    "rem": partial(_divide, lax.rem),
    "select_n": lambda which, *cases: lax.select_n(which, *cases) if which.dtype == bool else choose(which, cases),
    "convert_element_type": lambda element, new_dtype, **_: lax.convert_element_type(element, new_dtype),
    "population_count": lambda bits: lax.population_count(bits.astype(jnp.int32)).astype(bits.dtype),
}


# Reductions

_REDUCTIONS: dict[str, tuple[Callable[[Array, Array], Array], Callable[[Any], Any]]] = {  # with their neutral numbers
    "reduce_sum": (lax.add, lambda dtype: 0),
    "reduce_or": (lax.bitwise_or, lambda dtype: 0),
    "reduce_and": (lax.bitwise_and, lambda dtype: ~dtype.type(0)),
    "reduce_max": (lax.max, lambda dtype: -math.inf if dtype.kind == "f" else jnp.iinfo(dtype).min),
    "reduce_min": (lax.min, lambda dtype: math.inf if dtype.kind == "f" else jnp.iinfo(dtype).max),
}


def _reduce(thread: Thread, name: str, axes: tuple[int, ...], operand: Value, index: Index) -> Array:
    (combine, neutral), shape = _REDUCTIONS[name], tuple(operand.shape[axis] for axis in sorted(axes))

    def add_one(flat: Position, total: list[Array]) -> list[Array]:
        reduced, kept = iter(unravel(flat, shape)), iter(index)
        source = tuple(next(reduced if axis in axes else kept) for axis in range(len(operand.shape)))
        return [combine(total[0], thread.get(operand, source))]

    return thread.each(
        math.prod(shape), add_one, [as_element(operand.dtype.type(neutral(operand.dtype)), operand.dtype)]
    )[0]


# Views: from the settings, the operand's shape, the result's shape and an index, the index in the operand.


def _view(thread: Thread, result: Any, operand: Value, source: Callable[..., Index]) -> Value:
    def element(index: Index) -> Array:
        return thread.get(operand, source(operand.shape, result.shape, index))

    value = Value(result.shape, result.dtype, element, operand.reads, operand.reads)
    if value.is_small and value.reads:
        return thread.loaded(value)
    if value.size == operand.size and _keeps_order(operand, value, source):
        return replace(value, reads_elsewhere=operand.reads_elsewhere, buffer=operand.buffer)
    return value


def _keeps_order(operand: Value, value: Value, source: Callable[..., Index]) -> bool:
    """A view is linear in its index, so one step along each axis tells."""
    strides = (math.prod(value.shape[axis + 1 :]) for axis, size in enumerate(value.shape) if size > 1)
    return all(
        ravel(source(operand.shape, value.shape, unravel(flat, value.shape)), operand.shape) == flat for flat in strides
    )


def _reshaped(settings: dict, old: tuple[int, ...], new: tuple[int, ...], index: Index) -> Index:
    if [size for size in old if size != 1] != [size for size in new if size != 1]:
        return unravel(ravel(index, new), old)
    positions = (position for position, size in zip(index, new, strict=True) if size != 1)
    return tuple(next(positions) if size != 1 else 0 for size in old)


def _sliced(settings: dict, old: tuple[int, ...], new: tuple[int, ...], index: Index) -> Index:
    steps = zip(index, settings["start_indices"], settings["strides"] or [1] * len(old), strict=True)
    return tuple(position if (start, step) == (0, 1) else start + position * step for position, start, step in steps)


_VIEWS: dict[str, Callable[..., Index]] = {
    "reshape": _reshaped,
    "squeeze": _reshaped,
    "copy": _reshaped,
    "reshard": _reshaped,
    "slice": _sliced,
    "tile": lambda settings, old, new, index: tuple(
        position if size == length else position % size for position, size, length in zip(index, old, new, strict=True)
    ),
    "broadcast_in_dim": lambda settings, old, new, index: tuple(index[k] for k in settings["broadcast_dimensions"]),
    "transpose": lambda settings, old, new, index: tuple(
        index[settings["permutation"].index(k)] for k in range(len(old))
    ),
}


def _parts(thread: Thread, equation: JaxprEqn, whole: Value) -> list[Value]:
    """The results of `split`, or of `unstack`, which lack the axis."""
    axis, sizes = equation.params["axis"], equation.params.get("sizes", [1] * len(equation.outvars))

    def source(start: int, old: tuple[int, ...], new: tuple[int, ...], index: Index) -> Index:
        if len(new) < len(old):
            return *index[:axis], start, *index[axis:]
        return *index[:axis], start + index[axis], *index[axis + 1 :]

    starts = itertools.accumulate(map(int, sizes[:-1]), initial=0)
    parts = zip(equation.outvars, starts, strict=True)
    return [_view(thread, part.aval, whole, partial(source, start)) for part, start in parts]


# Moves: from the settings, the operands and an index, the element.


def _concatenate(thread: Thread, settings: dict, pieces: list[Value], index: Index) -> Array:
    axis, element, start = settings["dimension"], None, 0
    position = index[axis]
    for piece in (piece for piece in pieces if piece.size):
        size = piece.shape[axis]
        if not isinstance(position, int) or start <= position < start + size:
            own = thread.get(piece, (*index[:axis], clamped(position - start, size - 1), *index[axis + 1 :]))
            element = own if element is None else lax.select(position >= start, own, element)
        start += size
    assert element is not None
    return element


def _stack(thread: Thread, settings: dict, pieces: list[Value], index: Index) -> Array:
    axis = settings["axis"]
    return choose(index[axis], [thread.get(piece, (*index[:axis], *index[axis + 1 :])) for piece in pieces])


def _pad(thread: Thread, settings: dict, operands: list[Value], index: Index) -> Array:
    (operand, padding), source, inside = operands, [], as_element(True, bool)
    for position, size, (before, _, between) in zip(index, operand.shape, settings["padding_config"], strict=True):
        if between:
            raise NotImplementedError("a GPU thread cannot pad between elements")
        source.append(clamped(position - int(before), size - 1))
        inside &= source[-1] == position - int(before)
    return lax.select(inside, thread.get(operand, tuple(source)), thread.get(padding, ()))


def _dynamic_slice(thread: Thread, settings: dict, operands: list[Value], index: Index) -> Array:
    operand, *starts = operands
    return thread.get(operand, window_index(thread, operand, starts, settings["slice_sizes"], index))


def window_index(thread: Thread, whole: Value, starts: list[Value], shape: tuple[int, ...], index: Index) -> Index:
    """The index in `whole` of an index in a window of this shape."""
    return tuple(
        position if size == length else clamped(thread.get(start, ()), length - size) + position
        for start, length, size, position in zip(starts, whole.shape, shape, index, strict=True)
    )


def _gather(thread: Thread, settings: dict, operands: list[Value], index: Index) -> Array:
    (table, starts), axes, sizes = operands, settings["dimension_numbers"], settings["slice_sizes"]
    if settings["mode"] == lax.GatherScatterMode.FILL_OR_DROP:
        raise NotImplementedError("a GPU thread cannot fill a gather: use `take`")
    batch = tuple(position for axis, position in enumerate(index) if axis not in axes.offset_dims)
    kept = [axis for axis in range(len(sizes)) if axis not in (*axes.collapsed_slice_dims, *axes.operand_batching_dims)]
    source: list[Position] = [0] * len(sizes)
    for axis, offset_axis in zip(kept, axes.offset_dims, strict=True):
        source[axis] = index[offset_axis]
    for axis, batch_axis in zip(axes.operand_batching_dims, axes.start_indices_batching_dims, strict=True):
        source[axis] = batch[batch_axis]
    for k, axis in enumerate(axes.start_index_map):
        if sizes[axis] < table.shape[axis]:
            source[axis] += clamped(thread.get(starts, (*batch, k)), table.shape[axis] - sizes[axis])
    return thread.get(table, tuple(source))


_MOVES: dict[str, Callable[[Thread, dict, list[Value], Index], Array]] = {
    "iota": lambda thread, settings, _, index: as_element(index[settings["dimension"]]).astype(settings["dtype"]),
    "concatenate": _concatenate,
    "stack": _stack,
    "pad": _pad,
    "dynamic_slice": _dynamic_slice,
    "gather": _gather,
}
