"""Track the zones (boxes) of the objective space in which a better line may still lie.

This is the ε-constraint method for any number of objectives, on the local upper bounds of Klamroth, Lacour and
Vanderpooten (2015). All values are whole ticks, so "better" means "at least one tick lower". A front is proved when
every zone is empty. No weakly dominated point remains then, because the point that dominates it would lie in a zone.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from hrcjax.exact.limits import PRECISION


@dataclass
class Zone:
    """A box of the objective space, from `floors` (lower bounds) to `ceilings` (upper limits).

    It is proven that a line with no objective above its ceiling has no objective below its floor.
    """

    floors: list[float]
    ceilings: tuple[float, ...]
    tried: bool = False

    @property
    def is_empty(self) -> bool:
        return math.inf in self.floors or not _within(self.floors, self.ceilings)

    def holds(self, point: Sequence[float]) -> bool:
        return _within(point, self.ceilings)

    def raise_floor(self, objective: int, bound: float) -> None:
        self.floors[objective] = max(self.floors[objective], bound)

    def close(self) -> None:
        self.raise_floor(0, math.inf)

    def rules_out(self, point: Sequence[int]) -> bool:
        """Whether the floors claim that no line has these values, by more than a proof's precision."""
        slightly_worse = [value + int(2 * PRECISION * value) for value in point]
        return self.holds(slightly_worse) and not _within(self.floors, slightly_worse)


class Zones:
    def __init__(self, objectives: int) -> None:
        self._zones = [Zone([0] * objectives, (math.inf,) * objectives)]
        self.is_refuted = False  # a verified line has shown that a floor is wrong, so none can be trusted

    @property
    def open(self) -> list[Zone]:
        """The zones that are not yet proved empty, sorted by their ceilings."""
        return sorted((zone for zone in self._zones if not zone.is_empty), key=lambda zone: zone.ceilings)

    def exclude(self, point: Sequence[int]) -> None:
        """Remove from the zones all points that a known line weakly dominates."""
        self.is_refuted |= any(zone.rules_out(point) for zone in self._zones)
        parts = [
            Zone(list(zone.floors), (*zone.ceilings[:k], value - 1, *zone.ceilings[k + 1 :]))
            for zone in self._zones
            if zone.holds(point)
            for k, value in enumerate(point)
        ]
        self._zones = [zone for zone in self._zones if not zone.holds(point)]
        # Add larger parts first, so that a part inside another part is detected and dropped.
        for part in sorted(parts, key=lambda zone: zone.ceilings, reverse=True):
            if not any(zone.holds(part.ceilings) for zone in self._zones):
                self._zones.append(part)


def _within(point: Sequence[float], ceilings: Sequence[float]) -> bool:
    return all(value <= ceiling for value, ceiling in zip(point, ceilings, strict=True))
