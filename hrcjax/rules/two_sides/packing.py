from typing import Any

import numpy as np

from hrcjax.model.problem import SIDES
from hrcjax.packing.basis import Basis
from hrcjax.packing.hooks import PackingHooks
from hrckernels.rules.two_sides import TwoSides


def pack(basis: Basis) -> TwoSides | None:
    problem, staffing = basis.problem, basis.staffing
    if problem.line.layout != "two-sided":
        return None
    least = basis.least_by_job([way.duration if way else 0 for way in staffing.ways])
    operators = max(1, *(len(side.operators) for crew in staffing.crews for side in crew.sides))
    work: Any = np.zeros((len(SIDES), basis.size))
    for job, tasks in enumerate(basis.jobs.tasks):
        if len(tasks) == 1 and (side := problem.tasks[tasks[0]].side):
            work[SIDES.index(side), job] = least[job] / operators
    return TwoSides(work)


HOOKS = PackingHooks(pack)
