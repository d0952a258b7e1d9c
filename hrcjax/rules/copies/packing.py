from typing import Any

import numpy as np

from hrcjax.model.problem import Problem
from hrcjax.packing.basis import Basis
from hrcjax.packing.crews import Crew
from hrcjax.packing.hooks import PackingHooks
from hrcjax.packing.shapes import pad
from hrckernels.rules.copies import Copies


def pack(basis: Basis) -> Copies | None:
    crews, most = basis.staffing.crews, basis.problem.most_copies
    if all(crew.copies == 1 for crew in crews):
        return None
    number = {crew: k for k, crew in enumerate(crews)}
    others = [[number.get(crew._replace(copies=copies), 0) for copies in range(most + 1)] for crew in crews]
    return Copies(basis.counts_as, job_copies(basis), pad(others))


def job_copies(basis: Basis) -> Any:
    """`[jobs]`: the most copies that each job allows its station."""
    copies = [max(basis.problem.tasks[task].copies for task in tasks) for tasks in basis.jobs.tasks]
    return np.pad(copies, (0, basis.size - len(copies)), constant_values=1)


def with_copies(problem: Problem, crews: list[Crew]) -> list[Crew]:
    return [crew._replace(copies=copies) for copies in range(1, problem.most_copies + 1) for crew in crews]


HOOKS = PackingHooks(
    pack, extend=lambda problem, extent: extent._replace(cycles=problem.most_copies), crews=with_copies
)
