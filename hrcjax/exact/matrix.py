"""Convert an integer program to the floating-point arrays that Gurobi and HiGHS take."""

from collections.abc import Sequence

import numpy as np

from hrcjax.exact.program import IntegerProgram

# These solvers' tolerances are absolute, so large numbers are scaled down. With larger weights or a finer tolerance
# than these, rounding errors made HiGHS give false proofs.
_LARGEST_VALUE, _LARGEST_WEIGHT = 2**16, 2**10
_FINEST_TOLERANCE, _USUAL_TOLERANCE = 1e-8, 1e-6


class Matrix:
    """A scaled program: rows and variables with large numbers are divided by a power of two.

    A scaled variable becomes continuous.
    """

    def __init__(self, program: IntegerProgram) -> None:
        self.units = _units(np.array(program.sizes, float), _LARGEST_VALUE)
        self.lower, self.upper = (np.array(ends, float) / self.units for ends in (program.lower, program.upper))
        self.is_integer = np.array(program.is_integer) & (self.units == 1)
        self.costs = np.array([program.objective.terms.get(k, 0) for k in range(len(self.units))], float) * self.units
        self.row_starts, self.columns = np.array(program.row_starts), np.array(program.columns, int)
        weights = np.array(program.weights, float) * self.units[self.columns]
        row_of_entry = np.repeat(np.arange(len(program.limits)), np.diff(self.row_starts))
        largest = np.ones(len(program.limits))
        np.maximum.at(largest, row_of_entry, np.abs(weights))
        row_units = _units(largest, _LARGEST_WEIGHT)
        self.weights = weights / row_units[row_of_entry]
        self.limits, self.is_equation = np.array(program.limits, float) / row_units, np.array(program.is_equation)
        # The integrality tolerance. If the solvers allow it, the error is at most a tenth of a tick.
        self.tolerance = float(np.clip(0.1 / largest.max(initial=1), _FINEST_TOLERANCE, _USUAL_TOLERANCE))

    def unscaled(self, values: Sequence[float]) -> list[float]:
        return (np.array(values) * self.units).tolist()


def _units(sizes: np.ndarray, largest: int) -> np.ndarray:
    """For each size, the smallest power of two that divides it to below `largest`."""
    return 2.0 ** np.frexp(sizes // largest)[1]
