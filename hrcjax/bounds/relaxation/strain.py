"""Strain as bin packing: tasks are items, and the humans are bins."""

import numpy as np

from hrcjax.bounds.relaxation.packing import may_pack
from hrcjax.bounds.relaxation.workload import Workload
from hrcjax.model.ticks import tick_parts, ticks_per_unit


class Strain:
    """In ticks that keep a human's strain whole when copies divide it. `unit` is as in `Workload`."""

    def __init__(self, load: Workload) -> None:
        problem, self._load = load.problem, load
        points = [mode.strain or 0 for task in problem.tasks for mode in task.modes]
        self._scale, self._parts = ticks_per_unit([problem.line.max_strain or 0, *points]), tick_parts(problem)
        self.per_unit = self.ticks(1)
        ticks = [self.ticks(each) for each in points] if problem.has_strain else [0] * len(points)
        self.total, self.unit = sum(ticks), 1 + (sum(ticks) >> 40)
        self.limit = self.total if problem.line.max_strain is None else self.ticks(problem.line.max_strain)
        self._borne = np.array([float(each // self.unit) for each in ticks]) * load.has["human"]

    def ticks(self, points: float) -> int:
        return round(points * self._scale) * self._parts

    def unavoidable(self, fitting: np.ndarray) -> float:
        """The least strain of all humans together, in units."""
        return self._load.total(self._load.least(self._borne, fitting))

    def is_bearable(self, fitting: np.ndarray, humans: int, most: int) -> bool:
        """False only if one of so many humans must bear more than `most` ticks."""
        load, units = self._load, -(-min(most, self.total) // self.unit)
        items = load.least(self._borne, fitting)[load.mandatory]
        return self.unavoidable(fitting) <= humans * units and may_pack(items, load.copies * units, humans)
