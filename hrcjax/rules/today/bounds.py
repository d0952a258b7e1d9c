"""Bound the number of tasks that must move from today's line."""

import numpy as np

from hrcjax.bounds.hooks import BoundsHooks, TrialSize
from hrcjax.bounds.lower import Bounds
from hrcjax.bounds.wording import Proofs, at_takt
from hrcjax.model.problem import Problem
from hrcjax.text import counted


def _reasons(problem: Problem, bounds: Bounds) -> Proofs:
    most = problem.line.max_moves
    if most is not None and (moves := _fewest_moves(bounds, bounds.load.largest_line)) > most:
        line = f"a line of {counted(problem.line.stations, 'station')}" if problem.line.stations else "a line"
        yield f"At least {counted(moves, 'task')} must move to reach {line}{at_takt(problem)}, but max_moves is {most}."


def _fewest_moves(bounds: Bounds, trial: TrialSize) -> int:
    """A lower bound on the moves: each of today's stations keeps as many of its shortest tasks as fit.

    If the new line has fewer stations, only those that keep the most tasks remain.
    """
    load = bounds.load
    today = np.array([task.today or 0 for task in load.problem.tasks]) * load.mandatory
    work, room = load.work(trial.fitting), load.window(trial.cycle) * load.lanes
    staying = [int((np.sort(work[today == each]).cumsum() <= room).sum()) for each in np.unique(today[today > 0])]
    return int((today > 0).sum()) - sum(sorted(staying, reverse=True)[: trial.stations])


def _may_exist(bounds: Bounds, trial: TrialSize) -> bool:
    most = bounds.problem.line.max_moves
    return most is None or _fewest_moves(bounds, trial) <= most


HOOKS = BoundsHooks(may_exist=_may_exist, least_objective=_fewest_moves, reasons=_reasons)
