"""Bound the work on each side of a two-sided line."""

from hrcjax.bounds.hooks import BoundsHooks, TrialSize
from hrcjax.bounds.lower import Bounds
from hrcjax.bounds.relaxation.bin_packing import may_pack
from hrcjax.bounds.wording import Proofs, at_takt
from hrcjax.model.problem import SIDES, Problem, Side
from hrcjax.text import counted


def _reasons(problem: Problem, bounds: Bounds) -> Proofs:
    if side := _overloaded_side(bounds, bounds.load.largest_line):
        where = f"that side of {counted(problem.most_stations, 'station')}{at_takt(problem)}"
        yield f"The tasks that must be done from the {side} do not fit {where}."


def _overloaded_side(bounds: Bounds, trial: TrialSize) -> Side | None:
    """A side whose own tasks do not fit the operators on that side, or None."""
    load, (fitting, cycle, stations) = bounds.load, trial
    times, work, lanes = load.least(load.time, fitting), load.work(fitting), stations * load.lanes // len(SIDES)
    for side in SIDES:
        own = load.mandatory & [task.side == side for task in load.problem.tasks]
        if work[own].sum() > lanes * cycle or not may_pack(times[own], load.window(cycle), lanes):
            return side
    return None


HOOKS = BoundsHooks(
    shape=lambda problem, shape: shape._replace(crews=len(SIDES)),
    may_exist=lambda bounds, trial: not _overloaded_side(bounds, trial),
    reasons=_reasons,
)
