"""Whether this JAX is one on which the undocumented parts that we use were tested."""

import re

import jax

NEWEST_TESTED = (0, 12, 1)  # CONTRIBUTING.md says what to run before raising it


def is_tested_jax() -> bool:
    return tuple(map(int, re.findall(r"\d+", jax.__version__)[:3])) <= NEWEST_TESTED
