"""The flag --copies."""

import logging
from dataclasses import replace
from fractions import Fraction

from hrcjax.formats.hooks import FormatHooks, Keyword
from hrcjax.model.faults import refuse
from hrcjax.model.problem import MAX_COPIES, Problem
from hrcjax.model.validation_helpers import whole_faults

log = logging.getLogger("hrcjax")


def _with_copies(problem: Problem, copies: int) -> Problem:
    """Allow `copies` parallel stations for each task that is longer than the takt time.

    Without a takt time, the limit is the sum of the tasks' fastest times divided by the number of stations.
    """
    refuse(whole_faults("--copies", copies, 1, MAX_COPIES))
    line, ticks = problem.line, problem.ticks
    fastest = {task.id: min(map(ticks.duration, task.modes)) for task in problem.tasks}
    longest = ticks.of(line.cycle_time) if line.cycle_time else Fraction(sum(fastest.values()), line.stations or 1)
    if max(fastest.values()) <= longest:
        limit = "the takt" if line.cycle_time else "an even share of the work"
        log.warning("--copies changes nothing, because no task is longer than %s.", limit)
    tasks = (replace(task, copies=copies) if fastest[task.id] > longest else task for task in problem.tasks)
    return replace(problem, tasks=tuple(tasks))


HOOKS = FormatHooks(keywords=[Keyword("copies", apply=_with_copies, after_takt=True)], result_keys=["copies"])
