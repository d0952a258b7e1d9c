"""The part of the objective space in which a better line may still lie, as a union of boxes.

This is the ε-constraint method for any number of objectives, on the local upper bounds of Klamroth, Lacour and
Vanderpooten (2015). All values are whole ticks, so "better" is "at least one tick lower". A front is proven when every
box is empty; a weakly dominated point cannot survive that, since the point that beats it lies in one of its boxes.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from hrcjax.exact.limits import PRECISION


@dataclass
class Zone:
    """No line with all objectives within `ceilings` has one below its floor."""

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
        """The zones not yet proven empty, those with the lowest first objective first."""
        return sorted((zone for zone in self._zones if not zone.is_empty), key=lambda zone: zone.ceilings)

    def exclude(self, point: Sequence[int]) -> None:
        """Cut out all that a known line is at least as good as."""
        self.is_refuted |= any(zone.rules_out(point) for zone in self._zones)
        parts = [
            Zone(list(zone.floors), (*zone.ceilings[:k], value - 1, *zone.ceilings[k + 1 :]))
            for zone in self._zones
            if zone.holds(point)
            for k, value in enumerate(point)
        ]
        self._zones = [zone for zone in self._zones if not zone.holds(point)]
        # Larger parts first, so that a part inside another is seen to be.
        for part in sorted(parts, key=lambda zone: zone.ceilings, reverse=True):
            if not any(zone.holds(part.ceilings) for zone in self._zones):
                self._zones.append(part)


def _within(point: Sequence[float], ceilings: Sequence[float]) -> bool:
    return all(value <= ceiling for value, ceiling in zip(point, ceilings, strict=True))
