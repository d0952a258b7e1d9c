from hrcjax.exact.hooks import ExactHooks
from hrcjax.model.problem import SIDES

# A task's side binds only on a two-sided line, which the proof by stations declines for its layout.
HOOKS = ExactHooks(places=lambda task: [task.side] if task.side else SIDES, harmless_fields=["side"])
