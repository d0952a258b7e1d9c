from typing import Any

from hrcjax.model.problem import Problem
from hrcjax.packing.basis import Basis
from hrcjax.packing.hooks import PackingHooks
from hrcjax.packing.shapes import pad
from hrcjax.packing.units import Extent
from hrckernels.rules.share import Share


def pack(basis: Basis) -> Share | None:
    most: Any = basis.units.time.down(basis.problem.line.share)
    reach = [most if crew.sides[0].robots and not crew.sides[0].humans else 0 for crew in basis.staffing.crews]
    return Share(most, pad(reach)) if most else None


def extend(problem: Problem, extent: Extent) -> Extent:
    return extent._replace(overrun=2 * problem.line.share)


HOOKS = PackingHooks(pack, extend=extend, fewest_slots=4)  # the kernel's work grows as stations squared
