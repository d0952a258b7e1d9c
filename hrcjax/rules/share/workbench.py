from hrcjax.model.problem import Problem
from hrcjax.workbench.hooks import LimitField, WorkbenchHooks


def _can_share(problem: Problem) -> bool:
    return problem.line.work == "single" and any(each.kind == "robot" for each in problem.resources)


HOOKS = WorkbenchHooks(
    breach_titles={"share": "Shared time not allowed"},
    limit=LimitField("share", "Time shared with a neighbour", _can_share, "time"),
)
