"""Test whether tasks can fit, as bin packing: precedence is ignored, tasks are items and operators are bins."""

import numpy as np

_PARTS = np.arange(1, 13)[:, None]  # the values of k that `_fractions` tries
_MOST_DIVISORS = 32  # `_multiples` samples this many, since each takes a pass over all items


def may_pack(items: np.ndarray, capacity: int, bins: int) -> bool:
    """Return False only if the items, which are whole numbers, cannot be packed.

    All tests but the first use a dual feasible function: it changes the sizes so that items that fit in a bin still
    fit.
    """
    items = np.sort(items[items > 0])
    if not len(items) or items[-1] > capacity or not bins:
        return not len(items)
    tests = (_pigeonholes, _thresholds, _fractions, _multiples)
    return all(test(items, capacity, bins) for test in tests)


def _pigeonholes(items: np.ndarray, capacity: int, bins: int) -> bool:
    """Among the k × bins + 1 largest items, some bin must hold k + 1."""
    sums = np.concatenate([[0], np.cumsum(items[::-1])])
    k = np.arange((len(items) - 1) // bins + 1)
    return bool((sums[k * bins + 1] - sums[k * bins - k] <= capacity).all())


def _thresholds(items: np.ndarray, capacity: int, bins: int) -> bool:
    """Ignore items below a threshold. An item that leaves less room than that fills a bin (Martello and Toth)."""
    sums = np.concatenate([[0], np.cumsum(items)])
    thresholds = np.concatenate([[0], items[2 * items <= capacity]])
    small = np.searchsorted(items, thresholds)
    large = np.searchsorted(items, capacity - thresholds, side="right")
    return bool(((len(items) - large) * capacity + sums[large] - sums[small] <= bins * capacity).all())


def _fractions(items: np.ndarray, capacity: int, bins: int) -> bool:
    """An item above j / (k + 1) of a bin counts as j / k of it (Fekete and Schepers)."""
    whole, rest = np.divmod((_PARTS + 1) * items, capacity)
    sizes = np.where(rest == 0, _PARTS * items, whole * capacity)
    return bool((sizes.sum(axis=1) <= bins * capacity * _PARTS[:, 0] * (1 + 1e-12)).all())


def _multiples(items: np.ndarray, capacity: int, bins: int) -> bool:
    """Count how often a divisor goes into a small item, or into the room beside a large one (Carlier et al.)."""
    small = items[2 * items <= capacity]
    divisors = small[:: len(small) // _MOST_DIVISORS + 1, None]
    room = capacity // divisors
    beside_large = 2 * (room - (capacity - items) // divisors)
    sizes = np.where(2 * items > capacity, beside_large, np.where(2 * items == capacity, room, 2 * (items // divisors)))
    return bool((sizes.sum(axis=1) <= 2 * bins * room[:, 0]).all())
