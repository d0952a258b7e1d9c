"""List the machines of a station. Machines do not change the timetable."""

from hrcjax.model.hooks import TimetableHooks
from hrcjax.model.problem import Problem
from hrcjax.model.solution import Station


def machines(problem: Problem, station: Station) -> list[str]:
    """The kinds of machine that the station needs, in the order of their first use."""
    tasks = (problem.tasks[problem.task_index[placement.id]] for placement in station.tasks)
    return list(dict.fromkeys(task.machine for task in tasks if task.machine is not None))


HOOKS = TimetableHooks()
