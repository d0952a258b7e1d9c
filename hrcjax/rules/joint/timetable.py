from hrcjax.model.hooks import TimetableHooks

HOOKS = TimetableHooks(starting_together=lambda problem: problem.joint)
