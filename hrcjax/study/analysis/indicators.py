"""Compute quality indicators of a run's Pareto front, against the pooled front.

The pooled front holds the non-dominated points of all runs on the same problem. Fronts are arrays `[points,
objectives]`, and every objective is minimised.
"""

from collections.abc import Sequence

import moocore
import numpy as np
from scipy.spatial import KDTree

INDICATORS = ("hypervolume", "IGD+", "R_p", "C_p", "S_p", "N", "E_G", "CM")
HIGHER_IS_BETTER = ("hypervolume", "R_p", "N")
# For the hypervolume. The pooled front's worst values are scaled to 1, so with 1.1 its extreme points add volume too.
REFERENCE_POINT = 1.1


def pool(fronts: Sequence[np.ndarray]) -> np.ndarray:
    """The distinct points that no point of any front dominates, in lexicographic order."""
    points = np.unique(np.concatenate(fronts), axis=0)
    return points[moocore.is_nondominated(points)] if len(points) else points


def indicators(front: np.ndarray, pooled: np.ndarray) -> dict[str, float]:
    """All INDICATORS of a front that is part of `pooled`. For an empty front, distances and shares are NaN."""
    if not len(front):
        return dict.fromkeys(INDICATORS, np.nan) | {"hypervolume": 0, "N": 0}
    distances = KDTree(pooled).query(front)[0]
    # Since the front is part of the pool, each of its points is either in the pooled front or dominated by it.
    kept = float(np.mean(distances == 0))
    scaled, scaled_pool = _scaled(front, pooled), _scaled(pooled, pooled)
    return {
        "hypervolume": moocore.hypervolume(scaled, ref=REFERENCE_POINT),
        "IGD+": moocore.igd_plus(scaled, ref=scaled_pool),
        "R_p": kept,
        "C_p": float(KDTree(scaled_pool).query(scaled)[0].mean()),
        "S_p": _spread(scaled, scaled_pool),
        "N": len(front),
        "E_G": 1 - kept,
        "CM": float(distances.mean()),
    }


def _scaled(points: np.ndarray, pooled: np.ndarray) -> np.ndarray:
    """Scale so that 0 is the pooled front's best value and 1 its worst. If those are equal, divide by that value."""
    best, span = pooled.min(axis=0), np.ptp(pooled, axis=0)
    return (points - best) / np.where(span > 0, span, np.where(best > 0, best, 1))


def _spread(front: np.ndarray, pooled: np.ndarray) -> float:
    """Δ of Deb et al. 2002, which is defined for two objectives: 0 is an even front that reaches both ends."""
    if front.shape[1] != 2:
        return np.nan
    ordered = front[np.argsort(front[:, 0])]
    ends = np.linalg.norm(ordered[[0, -1]] - pooled[[0, -1]], axis=1).sum()
    gaps = np.linalg.norm(np.diff(ordered, axis=0), axis=1)
    unevenness = np.abs(gaps - gaps.mean()).sum() if len(gaps) else 0
    length = ends + gaps.sum()
    return float((ends + unevenness) / length) if length else 0
