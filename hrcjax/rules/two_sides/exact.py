from hrcjax.exact.hooks import ExactHooks
from hrcjax.model.problem import Side, Task


def allows_side(task: Task, side: Side | None) -> bool:
    return side is None or task.side in (None, side)


HOOKS = ExactHooks(allows_side=allows_side)
