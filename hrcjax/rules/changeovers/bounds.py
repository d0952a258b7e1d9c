"""Add the unavoidable changeover times to the lower bounds."""

import numpy as np

from hrcjax.bounds.hooks import BoundsHooks, Shape
from hrcjax.model.problem import Changeover, Problem


def _shape(problem: Problem, shape: Shape) -> Shape:
    longest = max(max(row) for table in problem.changeovers for row in (*table.times, *table.back))
    return shape._replace(longest_gap=shape.longest_gap + problem.ticks.of(longest))


def _least_gaps(problem: Problem, mandatory: np.ndarray) -> dict[frozenset[str], list[int]]:
    """The ticks that each task adds, for each team. A station's changeovers take at least the sum over its tasks."""
    precedes = np.zeros((len(problem.tasks),) * 2, bool)
    for b in problem.precedence_order:
        for a in map(problem.task_index.__getitem__, problem.tasks[b].after):
            precedes[:, b] |= precedes[:, a] & mandatory[a]
            precedes[a, b] = True
    return {frozenset(table.by): _least_by_task(problem, table, precedes) for table in problem.changeovers}


def _least_by_task(problem: Problem, table: Changeover, precedes: np.ndarray) -> list[int]:
    """Reduce the matrix by columns and then by rows, as for the travelling salesman problem.

    This is valid because the team changes to each task once, and from it once.
    """
    onwards = np.where(precedes.T | np.eye(len(precedes), dtype=bool), np.inf, table.times)
    gaps = np.minimum(onwards, np.where(precedes, np.inf, table.back or table.times))
    gaps = np.rint(gaps * problem.ticks.given)
    into = gaps.min(axis=0)
    return [int(each) * problem.ticks.finer for each in into + (gaps - into).min(axis=1)]


HOOKS = BoundsHooks(
    shape=_shape,
    least_gaps=_least_gaps,
    too_long=lambda problem, fastest, parts: parts._replace(takes=f"{parts.takes} and a changeover"),
)
