from hrcjax.packing.basis import Basis
from hrcjax.packing.hooks import PackingHooks
from hrcjax.packing.shapes import bit_sets
from hrckernels.rules.different_stations import DifferentStations


def pack(basis: Basis) -> DifferentStations | None:
    if not basis.problem.different_stations:
        return None
    _, bit, apart = basis.together(basis.problem.different_stations)
    return DifferentStations(bit, bit_sets(apart))


HOOKS = PackingHooks(pack)
