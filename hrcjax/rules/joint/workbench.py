from hrcjax.workbench.hooks import WorkbenchHooks

HOOKS = WorkbenchHooks(breach_titles={"joint": "Tasks must start together"})
