from hrcjax.bounds.hooks import BoundsHooks
from hrcjax.bounds.lower import Bounds
from hrcjax.bounds.relaxation.sides import overloaded_side
from hrcjax.bounds.wording import Proofs, at_takt, counted
from hrcjax.model.problem import Problem


def proofs(problem: Problem, bounds: Bounds) -> Proofs:
    load, stations = bounds.load, problem.most_stations
    if load.sides > 1 and (side := overloaded_side(load, load.possible, load.units(load.horizon), stations)):
        where = f"that side of {counted(stations, 'station')}{at_takt(problem)}"
        yield f"The tasks that must be done from the {side} do not fit {where}."


HOOKS = BoundsHooks(proofs=proofs)
