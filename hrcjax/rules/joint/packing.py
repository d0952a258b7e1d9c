import numpy as np

from hrcjax.model.problem import Mode
from hrcjax.packing.basis import Basis
from hrcjax.packing.hooks import PackingHooks
from hrcjax.packing.ways import team_of
from hrckernels.rules.joint import Joint


def pack(basis: Basis) -> Joint | None:
    def times(modes: list[Mode]) -> list[int]:
        if not modes:
            return [0] * 4
        first, second = basis.units.duration(modes[0]), basis.units.duration(modes[-1])
        human_first = bool(team_of(basis.problem, modes[0].by).humans)
        return [*((first, second) if human_first else (second, first)), first, second]

    if not basis.problem.joint:
        return None
    table = basis.per_copy(basis.by_way(np.transpose([times(modes) for modes in basis.modes])))
    return Joint(table - table.max(0))


HOOKS = PackingHooks(pack)
