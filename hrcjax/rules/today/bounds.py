from hrcjax.bounds.hooks import BoundsHooks
from hrcjax.bounds.lower import Bounds
from hrcjax.bounds.relaxation.moves import fewest_moves
from hrcjax.bounds.wording import Proofs, at_takt, counted
from hrcjax.model.problem import Problem


def proofs(problem: Problem, bounds: Bounds) -> Proofs:
    load, most, stations = bounds.load, problem.line.max_moves, problem.most_stations
    if most is not None and (moves := fewest_moves(load, load.possible, load.units(load.horizon), stations)) > most:
        line = f"a line of {counted(problem.line.stations, 'station')}" if problem.line.stations else "a line"
        yield f"At least {counted(moves, 'task')} must move to reach {line}{at_takt(problem)}, but max_moves is {most}."


HOOKS = BoundsHooks(proofs=proofs)
