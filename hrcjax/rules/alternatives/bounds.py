"""Give the lower bounds the branches of the alternatives, and explain a group that has no possible branch."""

import numpy as np

from hrcjax.bounds.hooks import BoundsHooks, Shape
from hrcjax.bounds.infeasible import stuck_tasks, why_stuck
from hrcjax.bounds.lower import Bounds
from hrcjax.bounds.wording import Proofs
from hrcjax.model.problem import Problem
from hrcjax.rules.alternatives.branches import outermost_first


def _shape(problem: Problem, shape: Shape) -> Shape:
    def indices(group: int) -> list[np.ndarray]:
        return [np.array([problem.task_index[task] for task in branch]) for branch in problem.alternatives[group]]

    return shape._replace(branches={group: indices(group) for group in outermost_first(problem)})


def _reasons(problem: Problem, bounds: Bounds) -> Proofs:
    stuck = stuck_tasks(bounds)
    unavoidable = stuck & bounds.load.cheapest_tasks(stuck)
    for g, group in bounds.load.shape.branches.items():
        if any(unavoidable[branch].any() for branch in group):
            reasons = (why_stuck(problem, problem.tasks[branch[stuck[branch]][0]]) for branch in group[:5])
            yield f"No branch of group {g + 1} of the alternatives can be done. {' '.join(reasons)}"


HOOKS = BoundsHooks(shape=_shape, reasons=_reasons)
