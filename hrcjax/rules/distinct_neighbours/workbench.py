from hrcjax.workbench.hooks import WorkbenchHooks

HOOKS = WorkbenchHooks(breach_titles={"distinct_neighbours": "Neighbours have the same crew"})
