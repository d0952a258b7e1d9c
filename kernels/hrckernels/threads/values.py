"""The arrays of one GPU thread, and its memory.

A thread handles one number at a time. Pallas describes the 32 threads of a warp together, so each such *element* is a
vector `[WARP]`, whose entries never mix. An array is a `Value`: a function from an index to the element there. A
small one is held in registers. A large one is computed where it is read, or is stored in the thread's own memory.
"""

import math
from collections import ChainMap
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import jax.numpy as jnp
import numpy as np
from jax import Array, lax

from hrckernels.arrays import from_words, to_words

WARP = 32
MOST_UNROLLED = 8  # elements; a larger array gets a loop, so the code does not grow with the problem
SPARE_CELL = 0  # takes the writes of a thread that has left a loop, and waits for the rest of its warp

Shape = tuple[int, ...]
Position = int | Array  # along one axis; an int if it is known while tracing
Index = tuple[Position, ...]
Buffer = range  # cells of a thread's memory


@dataclass(frozen=True, eq=False)
class Value:
    shape: Shape
    dtype: np.dtype
    element: Callable[[Index], Array]
    reads: frozenset[Buffer] = frozenset()  # these must not change while the value is needed
    reads_elsewhere: frozenset[Buffer] = frozenset()  # those of which element k may read another cell than cell k
    buffer: Buffer | None = None  # if the value is exactly what that holds

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    @property
    def is_small(self) -> bool:
        return self.size <= MOST_UNROLLED


def reads_of(values: Iterable[Value]) -> frozenset[Buffer]:
    return frozenset().union(*(value.reads for value in values))


def in_registers(shape: Shape, dtype: np.dtype, elements: Sequence[Array]) -> Value:
    return Value(shape, dtype, lambda index: choose(ravel(index, shape), elements))


def choose(position: Position, elements: Sequence[Array]) -> Array:
    """`elements[position]`."""
    if isinstance(position, int):
        return elements[position]
    chosen = elements[0]
    for k, element in enumerate(elements[1:], 1):
        chosen = lax.select(position == k, element, chosen)
    return chosen


def as_element(number: Any, dtype: Any = jnp.int32) -> Array:
    return lax.full((WARP,), number, dtype) if np.ndim(number) == 0 else number


def clamped(position: Position, highest: int) -> Position:
    if isinstance(position, int) or highest == 0:
        return min(max(position, 0), highest) if highest else 0
    return lax.min(lax.max(position.astype(jnp.int32), 0), highest)


def ravel(index: Index, shape: Shape) -> Position:
    flat: Position = 0
    for position, size in zip(index, shape, strict=True):
        if size > 1:
            flat = position if isinstance(flat, int) and flat == 0 else flat * size + position
    return flat


def unravel(flat: Position, shape: Shape) -> Index:
    index: list[Position] = []
    for axis in reversed(range(len(shape))):
        size = shape[axis]
        if size == 1 or math.prod(shape[:axis]) == 1:
            index.append(flat if size > 1 else 0)
        else:
            flat, position = divmod(flat, size) if isinstance(flat, int) else (lax.div(flat, size), lax.rem(flat, size))
            index.append(position)
    return tuple(reversed(index))


class Thread:
    """Emits the code of one thread.

    `memory` belongs to one warp, and is `[cells, WARP]`, flattened. A thread touches only its own column, so there
    are no races, and threads that use the same cell touch neighbouring words.
    """

    def __init__(self, memory: Any) -> None:
        self.column = lax.iota(jnp.int32, WARP)
        self.cells = SPARE_CELL + 1
        self.active: Array | None = None  # whether the thread still takes part in the loops around it
        self._memory = memory
        self._known: ChainMap[object, tuple[Array, Index]] = ChainMap()

    def get(self, value: Value, index: Index) -> Array:
        """The element at an index that is in range. Its code is emitted once."""
        index = tuple(position if size > 1 else 0 for position, size in zip(index, value.shape, strict=True))
        key = value, *(position if isinstance(position, int) else (id(position),) for position in index)
        if key not in self._known:
            self._known[key] = value.element(index), index  # holding the index keeps its ids distinct
        return self._known[key][0]

    def elements(self, value: Value) -> list[Array]:
        return [self.get(value, index) for index in np.ndindex(value.shape)]

    def loaded(self, value: Value) -> Value:
        """A small value, computed now and held in registers."""
        return in_registers(value.shape, value.dtype, self.elements(value))

    def allocate(self, shape: Shape, dtype: np.dtype) -> Value:
        start, self.cells = self.cells, self.cells + math.prod(shape)
        return self.contents(range(start, self.cells), shape, dtype)

    def contents(self, buffer: Buffer, shape: Shape, dtype: np.dtype) -> Value:
        """What the buffer holds now. After a write, this gives the new value."""

        def element(index: Index) -> Array:
            return from_words(self._memory[(buffer.start + ravel(index, shape)) * WARP + self.column], dtype)

        return Value(shape, dtype, element, frozenset([buffer]), buffer=buffer)

    def write(self, target: Value, flat: Position, element: Array) -> None:
        assert target.buffer is not None
        cell = as_element(target.buffer.start + flat)
        if self.active is not None:
            cell = lax.select(self.active, cell, as_element(SPARE_CELL))
        self._memory[cell * WARP + self.column] = to_words(element)

    def assign(self, pairs: Sequence[tuple[Value, Value]]) -> None:
        """Write each value to its target, in one pass. All have one size; all reads of a cell precede its writes."""

        def assign_one(flat: Position, _: list[Array]) -> list[Array]:
            indices = {value.shape: unravel(flat, value.shape) for _, value in pairs}
            elements = [self.get(value, indices[value.shape]) for _, value in pairs]
            for (target, _value), element in zip(pairs, elements, strict=True):
                self.write(target, flat, element)
            return []

        self.each(pairs[0][0].size, assign_one, [])

    def stored(self, value: Value) -> Value:
        """A copy in a new buffer."""
        copy = self.allocate(value.shape, value.dtype)
        self.assign([(copy, value)])
        return copy

    def writable(self, value: Value, needed: frozenset[Buffer]) -> Value:
        """The value in a buffer that may be written: its own, unless that is still `needed`."""
        return value if value.buffer is not None and value.buffer not in needed else self.stored(value)

    def each(
        self,
        count: int,
        turn: Callable[[Position, list[Array]], list[Array]],
        state: list[Array],
        most_unrolled: int = MOST_UNROLLED,
    ) -> list[Array]:
        """A loop of `count` turns."""
        if count <= most_unrolled:
            for k in range(count):
                state = turn(k, state)
            return state

        def body(k: Array, state: list[Array]) -> list[Array]:
            with self.inside_loop(self.active):
                return turn(as_element(k), state)

        return lax.fori_loop(0, count, body, state)

    @contextmanager
    def inside_loop(self, active: Array | None) -> Iterator[None]:
        """What is computed in a loop's body cannot be used after it."""
        outside = self._known, self.active
        self._known, self.active = self._known.new_child(), active
        yield
        self._known, self.active = outside
