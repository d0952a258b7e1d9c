"""Benchmarks of running time. Run them on a machine that does nothing else."""
