from hrcjax.rules.strain.model import STRAIN
from hrcjax.workbench.hooks import LimitField, WorkbenchHooks

HOOKS = WorkbenchHooks(
    breach_titles={"max_strain": "Too much strain"},
    limit=LimitField("max_strain", "Strain on one person", STRAIN.is_on, "number", "the limit on strain"),
)
