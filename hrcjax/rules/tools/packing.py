from typing import Any

import numpy as np

from hrcjax.packing.basis import Basis
from hrcjax.packing.hooks import PackingHooks
from hrcjax.packing.shapes import bit_sets, pad
from hrckernels.arrays import WORD_BITS
from hrckernels.rules.tools import Tools
from hrckernels.tables import NEVER


def pack(basis: Basis) -> Tools | None:
    problem, ways = basis.problem, basis.staffing.ways
    if not any(way.tools for way in ways if way):
        return None
    stock = pad([min(count, NEVER) for count in problem.tools.values()], least=WORD_BITS)
    index, size = {tool: k for k, tool in enumerate(problem.tools)}, len(stock)
    used, clash = np.zeros((len(ways), size), bool), np.zeros((size, size), bool)
    for row, way in zip(used, ways, strict=True):
        row[[index[tool] for tool in way.tools] if way else []] = True
    for a, b in problem.incompatible_tools:
        clash[index[a], index[b]] = clash[index[b], index[a]] = True
    most: Any = size if problem.line.max_tools is None else min(problem.line.max_tools, size)
    sets = basis.by_way(bit_sets(used)), basis.by_way(bit_sets(used @ clash))
    several: Any = np.arange(2, problem.most_copies + 1)
    return Tools(*sets, stock, several, most, basis.crew_copies)


HOOKS = PackingHooks(pack)
