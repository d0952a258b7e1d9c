from hrcjax.workbench.hooks import WorkbenchHooks

HOOKS = WorkbenchHooks(breach_titles={"sides": "On the wrong side"})
