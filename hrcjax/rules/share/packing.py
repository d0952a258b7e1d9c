from typing import Any

from hrcjax.packing.basis import Basis
from hrcjax.packing.hooks import PackingHooks
from hrcjax.packing.shapes import pad
from hrckernels.rules.share import Share


def pack(basis: Basis) -> Share | None:
    most: Any = basis.units.time.down(basis.problem.line.share)
    reach = [most if crew.sides[0].robots and not crew.sides[0].humans else 0 for crew in basis.staffing.crews]
    return Share(most, pad(reach)) if most else None


HOOKS = PackingHooks(pack)
