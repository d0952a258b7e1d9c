from typing import Any

import numpy as np

from hrcjax.packing.basis import Basis
from hrcjax.packing.hooks import PackingHooks
from hrckernels.rules.variants import Variants


def pack(basis: Basis) -> Variants | None:
    problem, units = basis.problem, basis.units
    if problem.line.drift is None:
        return None
    times = np.array(
        [[units.duration(way[0], each.name) if way else 0 for way in basis.modes] for each in problem.variants]
    )
    durations = basis.per_copy(basis.by_way(times))
    drift: Any = min(units.time.down(problem.line.drift), int(durations.max((0, 1, 2)).sum())) // basis.crew_copies
    clocks = 1 + max(map(max, basis.staffing.clocks))
    return Variants(durations, drift, basis.least_by_job(times) / clocks, (None,) * clocks)


HOOKS = PackingHooks(pack)
