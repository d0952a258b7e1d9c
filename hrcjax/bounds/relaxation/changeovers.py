"""The changeover time that a task brings to its station, whatever its neighbours there."""

import numpy as np

from hrcjax.model.problem import Changeover, Problem


def least_changeovers(problem: Problem, mandatory: np.ndarray) -> dict[frozenset[str], list[int]]:
    """For each team with changeovers, ticks for each task. No tour takes less than the sum over its tasks."""
    if not problem.changeovers:
        return {}
    precedes = np.zeros((len(problem.tasks),) * 2, bool)
    for b in problem.precedence_order:
        for a in map(problem.task_index.__getitem__, problem.tasks[b].after):
            precedes[:, b] |= precedes[:, a] & mandatory[a]
            precedes[a, b] = True
    return {frozenset(table.by): _shares(problem, table, precedes) for table in problem.changeovers}


def longest_changeover(problem: Problem) -> int:
    rows = (row for table in problem.changeovers for row in (*table.times, *table.back))
    return problem.ticks.of(max(map(max, rows), default=0))


def _shares(problem: Problem, table: Changeover, precedes: np.ndarray) -> list[int]:
    """A tour enters and leaves each task once: it pays the least way in, and the least that a way out costs more."""
    onwards = np.where(precedes.T | np.eye(len(precedes), dtype=bool), np.inf, table.times)
    gaps = np.minimum(onwards, np.where(precedes, np.inf, table.back or table.times))
    gaps = np.rint(gaps * problem.ticks.given)
    into = gaps.min(axis=0)
    return [int(each) * problem.ticks.finer for each in into + (gaps - into).min(axis=1)]
