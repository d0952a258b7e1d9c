"""Round a program whose numbers are too large for the solvers, in a way that keeps lower bounds valid."""

from collections.abc import Sequence

from hrcjax.exact.limits import LARGEST_ROW_SUM
from hrcjax.exact.program import IntegerProgram, Linear


class Rounded:
    """Its `program` is a relaxation of the original, with numbers that are small enough for every solver.

    A variable x with a wide range becomes x // unit. Each row is divided by a power of two and rounded down. So each
    solution of the original is a solution here too. The reverse is not true, so the verifier must check each solution.
    """

    def __init__(self, original: IntegerProgram) -> None:
        self._original, self.units = original, _variable_units(original)
        self.program = IntegerProgram(original.deadline, original.stop)
        variables = zip(original.names, original.lower, original.upper, original.is_integer, self.units, strict=True)
        for name, lower, upper, is_integer, unit in variables:
            self.program.variable(name, lower // unit, upper // unit, integer=is_integer)
        for family, row, is_equation in original.rows():
            if _divisor(original.largest_sum(row)) == 1 and all(self.units[column] == 1 for column in row.terms):
                self.program.add_row(family, row, is_equation)
                continue
            for side in (row, -1 * row) if is_equation else (row,):
                terms, divisor, rest = self._from_below(side)
                self.program.at_most(family, terms, -rest // divisor)
        self.program.objective, self._divisor, self._rest = self._from_below(original.objective)

    def original_values(self, values: Sequence[float]) -> list[float]:
        lowest = self._original.lower
        return [max(value * unit, lower) for value, unit, lower in zip(values, self.units, lowest, strict=True)]

    def original_bound(self, bound: float) -> float:
        return bound * self._divisor + self._rest

    def _from_below(self, linear: Linear) -> tuple[Linear, int, int]:
        """Terms, a divisor and a rest, such that `divisor * terms + rest` is never above `linear`."""
        divisor, terms, rest = _divisor(self._original.largest_sum(linear)), {}, linear.constant
        for column, weight in linear.terms.items():
            unit = self.units[column]
            terms[column], remainder = divmod(weight * unit, divisor)
            rest += remainder * self.program.lower[column] + min(0, weight * (unit - 1))
        return Linear(terms), divisor, rest


def _variable_units(program: IntegerProgram) -> list[int]:
    """Each variable's unit: the largest divisor of its rows, so that its weights stay integers.

    A variable with a narrow range keeps the unit 1.
    """
    units = [_divisor(size) for size in program.sizes]
    for row in (program.objective, *(row for _, row, _ in program.rows())):
        divisor = _divisor(program.largest_sum(row))
        for column in row.terms:
            if units[column] < divisor < program.sizes[column]:
                units[column] = divisor
    return units


def _divisor(largest_sum: int) -> int:
    """The smallest power of two that divides `largest_sum` to at most LARGEST_ROW_SUM."""
    return 1 << (max(0, largest_sum - 1) // LARGEST_ROW_SUM).bit_length()
