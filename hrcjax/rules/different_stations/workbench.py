from hrcjax.workbench.hooks import WorkbenchHooks

HOOKS = WorkbenchHooks(breach_titles={"different_stations": "Tasks must be apart"})
