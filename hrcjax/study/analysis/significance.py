"""Run significance tests. A sample is an array `[observations, methods]`, and a pair is two of its columns."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import combinations
from typing import NamedTuple
from warnings import catch_warnings

import numpy as np
from scipy import stats


class Significance(NamedTuple):
    """A test's result. Both values are NaN if the test is undefined, for example if all values are equal."""

    statistic: float
    p: float


UNDEFINED = Significance(np.nan, np.nan)


def pairs(methods: int) -> list[tuple[int, int]]:
    """The order in which every pairwise test gives its results."""
    return list(combinations(range(methods), 2))


def friedman(sample: np.ndarray) -> Significance:
    """Friedman's test of whether the methods' ranks within rows differ. It needs at least three methods."""
    if sample.shape[1] < 3:
        return UNDEFINED
    with _ties_allowed():
        return Significance(*map(float, stats.friedmanchisquare(*sample.T)))


def scheffe(sample: np.ndarray) -> list[Significance]:
    """Scheffé's comparison of each pair of means, with the T statistic that Ranganathan et al. report."""
    rows, methods = sample.shape
    means, error = sample.mean(axis=0), np.sqrt(2 * sample.var(axis=0, ddof=1).mean() / rows)
    with _ties_allowed():
        statistics = [abs(means[a] - means[b]) / error for a, b in pairs(methods)]
    return [Significance(t, stats.f.sf(t**2 / (methods - 1), methods - 1, methods * (rows - 1))) for t in statistics]


def anova(sample: np.ndarray) -> Significance:
    with _ties_allowed():
        return Significance(*map(float, stats.f_oneway(*sample.T)))


def two_way_anova(cells: np.ndarray) -> tuple[Significance, Significance, Significance]:
    """The effects of the first factor, the second, and their interaction, in `[first, second, replicates]`."""
    firsts, seconds, replicates = cells.shape
    means = cells.mean(axis=2, keepdims=True)
    first, second = (cells.mean(axis=others, keepdims=True) - cells.mean() for others in ((1, 2), (0, 2)))
    error_freedom = firsts * seconds * (replicates - 1)
    error = ((cells - means) ** 2).sum() / error_freedom

    def outcome(effect: np.ndarray, freedom: int) -> Significance:
        with _ties_allowed():
            ratio = (effect**2).mean().round(20) * cells.size / freedom / error.round(20)
        return Significance(ratio, stats.f.sf(ratio, freedom, error_freedom))

    interaction = means - first - second - cells.mean()
    return outcome(first, firsts - 1), outcome(second, seconds - 1), outcome(interaction, (firsts - 1) * (seconds - 1))


def tukey(sample: np.ndarray) -> list[Significance]:
    """Tukey's HSD. The statistic is the difference of the pair's means."""
    with _ties_allowed():
        test = stats.tukey_hsd(*sample.T)
    return [Significance(test.statistic[pair], test.pvalue[pair]) for pair in pairs(sample.shape[1])]


def wilcoxon_holm(sample: np.ndarray) -> list[Significance]:
    """Wilcoxon's two-sided signed-rank test on each pair, with p adjusted for the number of pairs."""
    tests = []
    for a, b in pairs(sample.shape[1]):
        # Rounded, so that floating-point error does not make equal values differ.
        differences = np.round(sample[:, a] - sample[:, b], 10)
        tests.append(Significance(*stats.wilcoxon(differences)) if differences.any() else Significance(0, 1))
    adjusted = holm(np.array([test.p for test in tests]))
    return [Significance(test.statistic, p) for test, p in zip(tests, adjusted, strict=True)]


def holm(p_values: np.ndarray) -> np.ndarray:
    """Holm's step-down adjustment, which SciPy lacks."""
    order = np.argsort(p_values)
    stepped = np.maximum.accumulate(p_values[order] * np.arange(len(order), 0, -1))
    return np.minimum(stepped, 1)[np.argsort(order)]


@contextmanager
def _ties_allowed() -> Iterator[None]:
    """Silence warnings about ties. Methods often tie on every problem, and the NaN result already shows that."""
    with catch_warnings(action="ignore", category=RuntimeWarning):
        yield
