from hrcjax.packing.basis import Basis
from hrcjax.packing.hooks import PackingHooks
from hrcjax.packing.shapes import pad
from hrckernels.rules.distinct_neighbours import DistinctNeighbours


def pack(basis: Basis) -> DistinctNeighbours:
    kinds = [bool(crew.sides[0].humans) + 2 * bool(crew.sides[0].robots) for crew in basis.staffing.crews]
    return DistinctNeighbours(pad(kinds))


HOOKS = PackingHooks(pack)
