from collections.abc import Sequence
from typing import Any

import numpy as np

from hrcjax.model.problem import Problem
from hrcjax.packing.basis import Basis
from hrcjax.packing.hooks import PackingHooks
from hrcjax.packing.shapes import pad
from hrcjax.packing.units import Extent
from hrcjax.packing.ways import team_of
from hrckernels.rules.changeovers import Changeovers


def pack(basis: Basis) -> Changeovers:
    """Stack the changeover matrices, and list which ones each crew uses. Matrix 0 is zero, for crews without any."""
    problem, crews, order = basis.problem, basis.staffing.crews, [own[0] for own in basis.jobs.tasks]
    matrices: list[Any] = [np.zeros((basis.size, basis.size), np.int32)]
    numbers = {}
    for table in problem.changeovers:
        ticks = [_in_ticks(basis, times, order) for times in (table.times, table.back) if times]
        for count in range(1, basis.counts_as.max() + 1):
            numbers[team_of(problem, table.by), count] = len(matrices), len(matrices) + len(ticks) - 1
            matrices += [-(-matrix // count) for matrix in ticks]
    chosen = [numbers.get((crew.sides[0], n), (0, 0)) for crew, n in zip(crews, basis.counts_as, strict=False)]
    stacked: Any = np.stack(matrices)
    return Changeovers(stacked, pad(chosen).T)


def _in_ticks(basis: Basis, times: Sequence[Sequence[float]], order: list[int]) -> Any:
    values, inverse = np.unique(np.array(times)[np.ix_(order, order)], return_inverse=True)
    ticks = np.array([basis.units.time.up(float(time)) for time in values], np.int32)[inverse]
    return np.pad(ticks, (0, basis.size - len(order)))


def extend(problem: Problem, extent: Extent) -> Extent:
    longest = max(max(map(max, table.times + table.back)) for table in problem.changeovers)
    return extent._replace(gap=extent.gap + longest)


HOOKS = PackingHooks(pack, extend=extend)
