"""Limit the size of numbers, so that the solvers' proofs can be trusted. Larger numbers are rounded."""

# The most that the terms of one row of a mixed-integer program may add up to. The presolve of CP-SAT 9.15 adds them
# in 32 bits, and rounding can double a sum. Gurobi and HiGHS get the same rows, scaled down (see matrix.py).
LARGEST_ROW_SUM = 10**9
# didppy's integers have 32 bits, and overflow without an error.
LARGEST_DIDPPY_INTEGER = 2**31 - 1
# If numbers were rounded, a proof only rules out lines that are better by more than this fraction of the value.
PRECISION = 1e-6


def clearly_below(ticks: int) -> int:
    """Lower `ticks` by `PRECISION`, so that a solver with rounded numbers can tell the result from `ticks + 1`."""
    return ticks - int(ticks * PRECISION)
