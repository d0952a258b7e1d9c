"""Run `solve` and `solve_exact`: compute bounds, search, prove, verify and save."""
