"""Give the search today's line, or a repaired version of it, to start from."""

import logging
from dataclasses import replace

from hrcjax.errors import BrokenRuleError
from hrcjax.model.problem import Problem
from hrcjax.model.solution import Solution
from hrcjax.model.timetable import plan_of, timetable
from hrcjax.model.verify import verify
from hrcjax.rules.today.line import new_tasks, todays_faults, todays_line, todays_operators
from hrcjax.solving.local_search.search import LocalSearch
from hrcjax.solving.start import KnownLines, StartHooks

REPAIR_WORK = 100_000  # in the local search's units of work; less than a second

log = logging.getLogger("hrcjax")


def todays_start(problem: Problem, seed: int) -> KnownLines:
    """Today's line if it is complete and valid, or else a repaired line if a short local search finds one.

    A warning is logged if today's line breaks a rule.
    """
    notes: tuple[str, ...] = ()
    fault, doubt = todays_faults(problem)
    if fault:
        notes = (fault,)
        log.warning("%s The search goes on.", fault)
    elif not doubt and not new_tasks(problem) and (limit := _broken_rule(problem, todays_line(problem))):
        log.warning("Today's line is outside the limits (%s). The search goes on.", limit)
    for line in (todays_line(problem), completed := _completed_line(problem)):
        if not _broken_rule(problem, line):
            return KnownLines((line,), notes)
    repaired = next(LocalSearch(problem, seed, most_work=REPAIR_WORK).better_lines(completed), None)
    return KnownLines((repaired,) if repaired else (), notes)


def _broken_rule(problem: Problem, line: Solution) -> str | None:
    try:
        verify(problem, line)
    except BrokenRuleError as error:
        return str(error)
    return None


def _completed_line(problem: Problem) -> Solution:
    """Today's line with each new task at the latest station of its predecessors.

    Unless the line is a U, a task that comes before one of its predecessors moves there too.
    """
    new, tasks, stations = new_tasks(problem), list(problem.tasks), dict[str, int]()
    for index in problem.precedence_order:
        task = tasks[index]
        earliest = max((stations.get(before, 1) for before in task.after), default=1)
        if task.id in new or (task.today and task.today < earliest and problem.line.layout != "u"):
            tasks[index] = task = replace(task, today=earliest)
        if task.today or task.is_dummy:
            stations[task.id] = task.today or earliest
    line = todays_line(replace(problem, tasks=tuple(tasks)))
    return timetable(problem, [plan_of(problem, station) for station in line.stations])


HOOKS = StartHooks(known_lines=todays_start, operators_at_work=todays_operators)
