from hrcjax.rules.machines.model import MACHINES
from hrcjax.workbench.hooks import LimitField, WorkbenchHooks

HOOKS = WorkbenchHooks(
    breach_titles={"max_machines": "Too many machines at a station"},
    limit=LimitField("max_machines", "Kinds of machine at a station", MACHINES.is_on, lifted="the limit on machines"),
)
