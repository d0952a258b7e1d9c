from hrcjax.bounds.hooks import BoundsHooks
from hrcjax.bounds.lower import Bounds
from hrcjax.bounds.wording import Proofs
from hrcjax.model.problem import MAX_STATIONS, Problem


def proofs(problem: Problem, bounds: Bounds) -> Proofs:
    load = bounds.load
    entry, exit_, _ = bounds.windows.of_tasks(load.possible, load.units(load.horizon), MAX_STATIONS)
    for i in problem.precedence_order:
        task, first = problem.tasks[i], min(entry[i], exit_[i]) + 1
        if load.mandatory[i] and first > max(task.stations, default=first):
            latest = f"Task {task.id!r} must be at station {max(task.stations)} or an earlier one"
            yield f"{latest}, but the tasks before it reach station {first}."


HOOKS = BoundsHooks(proofs=proofs)
