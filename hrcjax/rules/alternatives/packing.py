from typing import Any

import numpy as np

from hrcjax.packing.basis import Basis
from hrcjax.packing.hooks import PackingHooks
from hrcjax.rules.alternatives.branches import choices_for
from hrckernels.rules.alternatives import Alternatives


def pack(basis: Basis) -> Alternatives:
    choices = choices_for(basis.problem)
    table: Any = np.full((2, max(map(len, choices.values())), basis.size), -1, np.int32)
    for task, own in choices.items():
        table[:, : len(own), basis.jobs_of([task])[0]] = np.transpose(own)
    return Alternatives(*table)


HOOKS = PackingHooks(pack, branches=lambda problem: [len(group) for group in problem.alternatives])
