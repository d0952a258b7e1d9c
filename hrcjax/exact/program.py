"""Represent a mixed-integer linear program, independently of any solver."""

import math
import time
from array import array
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from hrcjax.exact.limits import LARGEST_ROW_SUM
from hrcjax.exact.stopping import Stop

MAX_ENTRIES = 2_000_000  # coefficients plus rows; this limits the memory and the time to build a program
# Each way to place a task appears in several rows: at least its assignment, a load, a crew and precedence.
MAX_OPTIONS = MAX_ENTRIES // 10


class TooLargeError(Exception):
    """The program would have more than MAX_ENTRIES entries."""


class Linear:
    """A constant plus a weighted sum of variables. `terms` maps a variable's column to its weight."""

    __slots__ = ("constant", "terms")

    def __init__(self, terms: dict[int, int] | None = None, constant: int = 0) -> None:
        self.terms, self.constant = terms or {}, constant

    def __add__(self, other: "Linear | int") -> "Linear":
        return total((self, other))

    def __sub__(self, other: "Linear | int") -> "Linear":
        return total((self, -1 * other))

    def __rsub__(self, other: int) -> "Linear":
        return total((other, -1 * self))

    def __mul__(self, factor: int) -> "Linear":
        return Linear({column: factor * weight for column, weight in self.terms.items()}, factor * self.constant)

    __radd__, __rmul__ = __add__, __mul__

    def value(self, values: Sequence[float]) -> float:
        return self.constant + sum(weight * values[column] for column, weight in self.terms.items())


def total(parts: Iterable[Linear | int]) -> Linear:
    terms: dict[int, int] = {}
    constant: int = 0
    for part in parts:
        if isinstance(part, Linear):
            constant += part.constant
            for column, weight in part.terms.items():
                terms[column] = terms.get(column, 0) + weight
        else:
            constant += part
    return Linear(terms, constant)


class IntegerProgram:
    """Minimise `objective`, subject to rows (constraints) in compressed sparse row form.

    Each row is at most, or equal to, its limit. All numbers are exact integers. CP-SAT treats continuous variables as
    integers too, so each valid line must have a solution with integer values. Adding a row raises TooLargeError above
    the size limit, and TimeoutError as `check_time` does.
    """

    def __init__(self, deadline: float = math.inf, stop: Stop | None = None) -> None:
        self.deadline, self.stop = deadline, stop
        self.objective = Linear()
        self.names: list[str] = []
        self.lower, self.upper, self.is_integer = list[int](), list[int](), list[bool]()
        self.sizes: list[int] = []  # each variable's largest absolute value
        self.families: list[str] = []
        self.limits, self.is_equation = list[int](), list[bool]()
        self.row_starts, self.columns, self.weights = array("i", [0]), array("i"), list[int]()
        self._largest_row_sum = 0

    def variable(self, name: str, lower: int, upper: int, *, integer: bool = False) -> Linear:
        self.names.append(name)
        self.lower.append(int(lower))
        self.upper.append(int(upper))
        self.sizes.append(int(max(-lower, upper)))
        self.is_integer.append(integer)
        return Linear({len(self.names) - 1: 1})

    def binary(self, name: str) -> Linear:
        return self.variable(name, 0, 1, integer=True)

    def at_most(self, family: str, left: Linear | int, right: Linear | int) -> None:
        self.add_row(family, total((left, -1 * right)), is_equation=False)

    def equal(self, family: str, left: Linear | int, right: Linear | int) -> None:
        self.add_row(family, total((left, -1 * right)), is_equation=True)

    def add_row(self, family: str, row: Linear, is_equation: bool) -> None:
        """Add the constraint `row <= 0`, or `row == 0`. `family` names it in exported files."""
        terms, largest = {column: weight for column, weight in row.terms.items() if weight}, self.largest_sum(row)
        self._largest_row_sum = max(self._largest_row_sum, largest)
        # Clip a limit that the terms cannot reach, such as a huge budget, to the solvers' range.
        out_of_reach = max(largest, LARGEST_ROW_SUM) + 1
        self.families.append(family)
        self.limits.append(max(-out_of_reach, min(-row.constant, out_of_reach)))
        self.is_equation.append(is_equation)
        self.columns.extend(terms)
        self.weights.extend(terms.values())
        self.row_starts.append(len(self.columns))
        if self.entries > MAX_ENTRIES:
            raise TooLargeError
        self.check_time()

    def rows(self) -> Iterator[tuple[str, Linear, bool]]:
        """The arguments of each call of `add_row`."""
        for k, (first, end) in enumerate(pairwise(self.row_starts)):
            terms = dict(zip(self.columns[first:end], self.weights[first:end], strict=True))
            yield self.families[k], Linear(terms, -self.limits[k]), self.is_equation[k]

    def largest_sum(self, linear: Linear) -> int:
        """The most that the absolute values of the terms can add up to."""
        return sum(abs(weight) * self.sizes[column] for column, weight in linear.terms.items())

    def needs_rounding(self, *further_rows: Linear) -> bool:
        sums = map(self.largest_sum, (self.objective, *further_rows))
        return max(self._largest_row_sum, *sums, *self.sizes) > LARGEST_ROW_SUM

    @property
    def entries(self) -> int:
        return len(self.columns) + len(self.limits)

    def check_time(self) -> None:
        """Raise TimeoutError past `deadline` on the monotonic clock, or once `stop` is set."""
        if time.monotonic() > self.deadline or (self.stop and self.stop.is_set()):
            raise TimeoutError
