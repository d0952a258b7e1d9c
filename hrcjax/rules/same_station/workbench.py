from hrcjax.workbench.hooks import WorkbenchHooks

HOOKS = WorkbenchHooks(breach_titles={"same_station": "Tasks must share a station"})
