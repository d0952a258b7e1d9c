"""Benchmarks of how good the lines are, on generated or small problems."""
