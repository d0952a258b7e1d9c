"""Leave out of the integer program the stations that a task may not use."""

from hrcjax.exact.hooks import ExactHooks
from hrcjax.model.problem import Task


def allows(task: Task, station: int) -> bool:
    return not task.stations or station + 1 in task.stations


HOOKS = ExactHooks(allows=allows)
