"""The range of numbers in which each solver's proofs can be trusted. Larger numbers are rounded to fit it."""

# The most that the terms of one row of a mixed-integer program may add up to. The presolve of CP-SAT 9.15 adds them
# in 32 bits, and rounding can double a sum. Gurobi and HiGHS get the same rows, scaled down (see matrix.py).
LARGEST_ROW_SUM = 10**9
# didppy's integers have 32 bits, and overflow without an error.
LARGEST_DIDPPY_INTEGER = 2**31 - 1
# Where numbers were rounded, a proof rules out the lines that are better by more than this share of the value.
PRECISION = 1e-6


def clearly_below(ticks: int) -> int:
    """The highest value that a solver with rounded numbers must still tell from one just above `ticks`."""
    return ticks - int(ticks * PRECISION)
