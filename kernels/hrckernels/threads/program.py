"""A traced program, as one thread runs it: its equations in order, its loops, and its writes in place.

A buffer is written in place only if no value that is still needed reads it. Else the write goes to a copy.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import jax.numpy as jnp
import numpy as np
from jax import Array, lax
from jax.extend.core import JaxprEqn, Literal

from hrckernels.threads.operations import apply, window_index
from hrckernels.threads.values import (
    Buffer,
    Position,
    Thread,
    Value,
    as_element,
    in_registers,
    ravel,
    reads_of,
    unravel,
)

Needed = frozenset[Buffer]  # the buffers that must keep their contents


def run(thread: Thread, closed: Any, arguments: list[Value], needed: Needed, constants: Any = ()) -> list[Value]:
    """Emit the code of a closed jaxpr, and return its results."""
    jaxpr = closed.jaxpr
    values = dict(zip([*jaxpr.constvars, *jaxpr.invars], [*constants, *arguments], strict=True))
    readers = [*(equation.invars for equation in jaxpr.eqns), jaxpr.outvars]
    last_use = {name: k for k, names in enumerate(readers) for name in names if not isinstance(name, Literal)}

    def value_of(name: Any) -> Value:
        return _constant(name.val, name.aval) if isinstance(name, Literal) else values[name]

    for k, equation in enumerate(jaxpr.eqns):
        operands = [value_of(name) for name in equation.invars]
        if special := _WRITERS.get(equation.primitive.name):
            values = {name: value for name, value in values.items() if last_use.get(name, k) > k}
            results = special(thread, equation, operands, needed | reads_of(values.values()))
        else:
            results = apply(thread, equation, operands)
        values.update(zip(equation.outvars, results, strict=True))
    return [value_of(name) for name in jaxpr.outvars]


def _constant(number: Any, kind: Any) -> Value:
    if kind.shape:
        raise NotImplementedError("a GPU thread cannot hold an array as a literal")
    return Value((), kind.dtype, lambda _: as_element(np.asarray(number).astype(kind.dtype), kind.dtype))


def _call(thread: Thread, equation: JaxprEqn, operands: list[Value], needed: Needed) -> list[Value]:
    return run(thread, equation.params["jaxpr"], operands, needed)


def _update_slice(thread: Thread, equation: JaxprEqn, operands: list[Value], needed: Needed) -> list[Value]:
    whole, update, *starts = operands
    target = thread.writable(whole, needed | update.reads)

    def write_one(flat: Position, _: list[Array]) -> list[Array]:
        index = unravel(flat, update.shape)
        place = window_index(thread, whole, starts, update.shape, index)
        thread.write(target, ravel(place, whole.shape), thread.get(update, index))
        return []

    thread.each(update.size, write_one, [])
    return [_after_writes(thread, target)]


def _after_writes(thread: Thread, target: Value) -> Value:
    assert target.buffer is not None
    value = thread.contents(target.buffer, target.shape, target.dtype)
    return thread.loaded(value) if value.is_small else value


class _LoopState:
    """What a loop carries from turn to turn: small values in registers, and each large one in a buffer of its own."""

    def __init__(self, thread: Thread, start: list[Value], needed: Needed) -> None:
        self._thread, self._places = thread, []
        for k, value in enumerate(start):
            others = reads_of([*start[:k], *start[k + 1 :]])
            self._places.append(value if value.is_small else thread.writable(value, needed | others))
        self.first = self._registers(start)

    def values(self, registers: list[Array]) -> list[Value]:
        unread = iter(registers)
        return [
            in_registers(place.shape, place.dtype, [next(unread) for _ in range(place.size)])
            if place.is_small
            else _after_writes(self._thread, place)
            for place in self._places
        ]

    def keep(self, values: list[Value]) -> list[Array]:
        """End a turn: write the large values that have changed, and return the registers."""
        thread, registers = self._thread, self._registers(values)
        pairs = zip(self._places, values, strict=True)
        changed = [(place, value) for place, value in pairs if not place.is_small and value.buffer != place.buffer]
        written = {place.buffer for place, _ in changed}
        changed = [(place, thread.stored(new) if new.reads_elsewhere & written else new) for place, new in changed]
        for size in sorted({place.size for place, _ in changed}):
            thread.assign([(place, value) for place, value in changed if place.size == size])
        return registers

    def _registers(self, values: list[Value]) -> list[Array]:
        small = (value for value in values if value.is_small)
        return [element.astype(value.dtype) for value in small for element in self._thread.elements(value)]


def _while(thread: Thread, equation: JaxprEqn, operands: list[Value], needed: Needed) -> list[Value]:
    """A warp takes turns until its last thread is through. Those that are through earlier change nothing."""
    test, body = equation.params["cond_jaxpr"], equation.params["body_jaxpr"]
    tested, fixed = equation.params["cond_nconsts"], len(operands) - len(equation.outvars)
    needed |= reads_of(operands[:fixed])
    state = _LoopState(thread, operands[fixed:], needed)

    def goes_on(registers: list[Array]) -> Array:
        values = state.values(registers)
        [answer] = run(thread, test, [*operands[:tested], *values], needed | reads_of(values))
        return thread.get(answer, ()) if thread.active is None else thread.get(answer, ()) & thread.active

    def turn(carry: tuple[Array, list[Array]]) -> tuple[Array, list[Array]]:
        active, old = carry
        with thread.inside_loop(active):
            new = state.keep(run(thread, body, [*operands[tested:fixed], *state.values(old)], needed))
            new = [lax.select(active, *pair) for pair in zip(new, old, strict=True)]
            return goes_on(new), new

    start = goes_on(state.first), state.first
    return state.values(lax.while_loop(lambda carry: carry[0].astype(jnp.int32).max() > 0, turn, start)[1])


def _scan(thread: Thread, equation: JaxprEqn, operands: list[Value], needed: Needed) -> list[Value]:
    body, length = equation.params["jaxpr"], equation.params["length"]
    # What is read or written row by row has one more axis outside the loop. JAX's versions name these counts apart.
    results: list[Any] = [name.aval for name in equation.outvars]
    whole = sum(len(outer.shape) == inner.ndim for outer, inner in zip(operands, body.in_avals, strict=True))
    carried = sum(outer.ndim == inner.ndim for outer, inner in zip(results, body.out_avals, strict=True))
    fixed, tables = operands[: whole - carried], operands[whole:]
    needed |= reads_of([*fixed, *tables])
    state = _LoopState(thread, operands[whole - carried : whole], needed)
    outputs = [thread.allocate(result.shape, result.dtype) for result in results[carried:]]

    def turn(k: Position, registers: list[Array]) -> list[Array]:
        k = length - 1 - k if equation.params["reverse"] else k
        rows = [_row(thread, table, k) for table in tables]
        values = run(thread, body, [*fixed, *state.values(registers), *rows], needed)
        for output, row in zip(outputs, values[carried:], strict=True):
            thread.each(row.size, _row_writer(thread, output, k, row), [])
        return state.keep(values[:carried])

    last = state.values(thread.each(length, turn, state.first, most_unrolled=1))
    return [*last, *(_after_writes(thread, output) for output in outputs)]


def _row(thread: Thread, table: Value, k: Position) -> Value:
    row = Value(table.shape[1:], table.dtype, lambda index: thread.get(table, (k, *index)), table.reads)
    return thread.loaded(row) if row.is_small else replace(row, reads_elsewhere=row.reads)


def _row_writer(thread: Thread, output: Value, k: Position, row: Value) -> Callable[..., list[Array]]:
    def write_one(flat: Position, _: list[Array]) -> list[Array]:
        thread.write(output, k * row.size + flat, thread.get(row, unravel(flat, row.shape)))
        return []

    return write_one


_WRITERS = {"jit": _call, "while": _while, "scan": _scan, "dynamic_update_slice": _update_slice}
