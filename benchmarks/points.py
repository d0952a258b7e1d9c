"""Compare the objective values of results. A point holds the values of one line, and smaller is better."""

from collections.abc import Iterable, Sequence

import numpy as np

import hrcjax
from hrcjax.model.objectives import point

TOLERANCE = 1e-6  # for known values, which lists give with a few decimals


def points_of(result: hrcjax.Result) -> list[tuple[float, ...]]:
    return [point(line, result.objectives) for line in result.solutions]


def covers(points: Iterable[Sequence[float]], other: Sequence[float], tolerance: float = TOLERANCE) -> bool:
    """Whether one of the `points` is at least as good as `other` in every objective."""
    return any(all(a <= b + tolerance for a, b in zip(own, other, strict=True)) for own in points)


def wins_ties_losses(ours: np.ndarray, theirs: np.ndarray) -> str:
    return f"{(ours < theirs).sum()}, {(ours == theirs).sum()}, {(ours > theirs).sum()}"
