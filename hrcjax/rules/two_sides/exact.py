"""Give the integer program the sides from which each task may be done."""

from hrcjax.exact.hooks import ExactHooks
from hrcjax.model.problem import SIDES

# A task's side matters only on a two-sided line, and the station prover declines that layout anyway.
HOOKS = ExactHooks(places=lambda task: [task.side] if task.side else SIDES, harmless_fields=["side"])
