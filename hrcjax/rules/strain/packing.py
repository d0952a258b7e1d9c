from typing import Any

import numpy as np

from hrcjax.packing.basis import Basis
from hrcjax.packing.hooks import PackingHooks
from hrcjax.packing.ways import strain_counts, strain_of
from hrckernels.rules.strain import Strain


def pack(basis: Basis) -> Strain | None:
    problem, scale, staffing = basis.problem, basis.units.strain, basis.staffing
    if not strain_counts(problem, basis.objectives):
        return None
    points = [scale.up(strain_of(problem, modes)) for modes in basis.modes]
    table = basis.by_way(points)
    most: Any = int(table.max((0, 1)).sum())
    if problem.line.max_strain is not None:
        most = min(most, scale.down(problem.line.max_strain))
    bearer: Any = np.array(
        [[human in clocks for clocks in staffing.clocks] for human in range(max(staffing.humans, 1))]
    )
    return Strain(table, bearer, basis.least_by_job(points), most, basis.crew_copies, basis.job_copies)


HOOKS = PackingHooks(pack)
