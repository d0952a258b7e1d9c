"""Bound the strain by bin packing: tasks are the items, and humans are the bins."""

from functools import lru_cache

import numpy as np

from hrcjax.bounds.hooks import BoundsHooks, TrialSize
from hrcjax.bounds.lower import Bounds, first_that_holds
from hrcjax.bounds.relaxation.bin_packing import may_pack
from hrcjax.bounds.relaxation.workload import EXACT_BITS
from hrcjax.bounds.wording import Proofs
from hrcjax.model.problem import Mode, Problem, Task
from hrcjax.model.ticks import quotient, tick_parts, ticks_per_unit
from hrcjax.model.verifier_helpers import exceeds
from hrcjax.text import counted


def ticks_per_point(problem: Problem) -> int:
    """The ticks in one point of strain. A strain divided by a station's copies is still a whole number of ticks."""
    points = (mode.strain or 0 for task in problem.tasks for mode in task.modes)
    return ticks_per_unit([problem.line.max_strain or 0, *points]) * tick_parts(problem)


class StrainTicks:
    """Strain in ticks, which are fractions of a point that make all strains integers.

    `total` is the sum over all modes, and `limit` is the most that a human may bear. The bin packing counts in a
    coarser `unit`, so that its floating-point sums are exact.
    """

    def __init__(self, bounds: Bounds) -> None:
        problem, self._bounds = bounds.problem, bounds
        self.per_point, self._parts = ticks_per_point(problem), tick_parts(problem)
        ticks = [self.of(mode.strain or 0) for task in problem.tasks for mode in task.modes]
        self.total, self.unit = sum(ticks), 1 + (sum(ticks) >> EXACT_BITS)
        self.limit = self.total if problem.line.max_strain is None else self.of(problem.line.max_strain)
        self._borne = np.array([float(each // self.unit) for each in ticks]) * bounds.load.has["human"]

    def of(self, points: float) -> int:
        return round(points * (self.per_point // self._parts)) * self._parts

    def unavoidable(self, trial: TrialSize) -> float:
        """The least strain of all humans together, in units."""
        return self._bounds.load.total(self._bounds.load.least(self._borne, trial.fitting))

    def is_bearable(self, trial: TrialSize, most: int) -> bool:
        """False only if some human must bear more than `most` ticks."""
        load, units = self._bounds.load, -(-min(most, self.total) // self.unit)
        items = load.least(self._borne, trial.fitting)[load.mandatory]
        humans = self._bounds.supplies.operators("human", trial.stations)
        return self.unavoidable(trial) <= humans * units and may_pack(items, load.shape.cycles * units, humans)


strain_ticks = lru_cache(maxsize=1)(StrainTicks)  # the bounds ask for the same problem many times in a row


def _hindrance(problem: Problem, task: Task, mode: Mode) -> str | None:
    most = problem.line.max_strain
    if (
        most is not None
        and exceeds((mode.strain or 0) / problem.most_copies, most)
        and "human" in problem.kinds(mode.by)
    ):
        return f"a human to bear a strain of {mode.strain}, and max_strain is {most}"
    return None


def _may_exist(bounds: Bounds, trial: TrialSize) -> bool:
    if bounds.problem.line.max_strain is None:
        return True
    return (strain := strain_ticks(bounds)).is_bearable(trial, strain.limit)


def _least_strain(bounds: Bounds, trial: TrialSize) -> int:
    strain = strain_ticks(bounds)
    return first_that_holds(0, strain.total, lambda most: strain.is_bearable(trial, most))


def _reasons(problem: Problem, bounds: Bounds) -> Proofs:
    if not _may_exist(bounds, trial := bounds.load.largest_line):
        strain, humans = strain_ticks(bounds), bounds.supplies.operators("human", trial.stations)
        total = quotient(int(strain.unavoidable(trial)) * strain.unit, strain.per_point)
        yield (
            f"The tasks bring a strain of at least {total}, which {counted(humans, 'human')} cannot share "
            f"within a max_strain of {problem.line.max_strain}."
        )


HOOKS = BoundsHooks(
    hindrance=_hindrance,
    may_exist=_may_exist,
    least_objective=_least_strain,
    objective_ticks=ticks_per_point,
    reasons=_reasons,
)
