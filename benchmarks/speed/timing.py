"""Time functions and whole processes."""

import subprocess
import sys
import time
import timeit
from collections.abc import Callable, Mapping

import numpy as np

ROUNDS = 9


def least_seconds(*functions: Callable[[], object]) -> list[float]:
    """The shortest time of each function. They take turns, so that a slow moment of the machine affects them all."""
    return np.min([[timeit.timeit(each, number=1) for each in functions] for _ in range(ROUNDS)], axis=0).tolist()


def timed_python(*arguments: object, environment: Mapping[str, str] | None = None) -> tuple[float, bytes]:
    """Run a new Python process, and return its seconds and its standard output."""
    began = time.perf_counter()
    done = subprocess.run([sys.executable, *map(str, arguments)], env=environment, stdout=subprocess.PIPE, check=True)
    return time.perf_counter() - began, done.stdout
