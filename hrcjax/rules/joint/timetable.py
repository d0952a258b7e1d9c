"""Start the two tasks of a joint pair together in the timetable."""

from hrcjax.model.hooks import TimetableHooks

HOOKS = TimetableHooks(starting_together=lambda problem: problem.joint)
