from hrcjax.workbench.hooks import WorkbenchHooks

HOOKS = WorkbenchHooks(breach_titles={"alternatives": "Not exactly one alternative"})
