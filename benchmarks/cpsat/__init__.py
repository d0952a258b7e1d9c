"""The public sets as users of CP-SAT would model them. These rivals share no constraint with `hrcjax exact`."""

from ortools.sat.python import cp_model

import hrcjax
from benchmarks.cpsat import classic, cobots, operators
from hrcjax.model.timetable import timetable

MODELS = classic, cobots, operators


def covers(problem: hrcjax.Problem, objective: str) -> bool:
    is_plain = problem.line.layout == "straight" and problem.line.budget is None and not problem.changeovers
    return objective == "cycle_time" and is_plain and any(each.covers(problem) for each in MODELS)


def solve(problem: hrcjax.Problem, seconds: float, seed: int) -> hrcjax.Solution | None:
    """The best line found, verified. Building the model does not count in `seconds`."""
    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    form = next(each for each in MODELS if each.covers(problem))
    plans = form.build(model, problem)
    solver.parameters.max_time_in_seconds, solver.parameters.random_seed = seconds, seed
    solver.parameters.cp_model_probing_level = form.PROBING_LEVEL
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None
    solution = timetable(problem, plans(solver))
    hrcjax.verify(problem, solution)
    return solution
