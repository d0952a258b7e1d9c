from hrcjax.workbench.hooks import WorkbenchHooks

HOOKS = WorkbenchHooks(
    breach_titles={
        "incompatible_tools": "Tools that cannot be combined",
        "max_tools": "Too many tools at a station",
        "tools": "More tools than there are",
    }
)
