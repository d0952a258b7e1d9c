"""The sides of the tasks in benchmark files."""

from dataclasses import replace

from hrcjax.formats.benchmarks import Sections
from hrcjax.formats.hooks import FormatHooks
from hrcjax.model.faults import shown
from hrcjax.model.problem import Problem, Side

_TAG = "task directions"
_SIDES: dict[str, Side | None] = {"L": "left", "R": "right", "E": None}


def _read_tags(problem: Problem, sections: Sections) -> Problem:
    sides: dict[str, Side | None] = {}
    for row in sections[_TAG]:
        if len(row.words) != 2 or row.words[1].upper() not in _SIDES:
            raise row.fault(f"expected a task and L, R or E, found {shown(' '.join(row.words))}.")
        task = str(row.number(row.words[0]))
        if task in sides or task not in problem.task_index:
            raise row.fault(f"task {task} is there twice, or is not one of 1 to {len(problem.tasks)}.")
        sides[task] = _SIDES[row.words[1].upper()]
    tasks = tuple(replace(task, side=sides.get(task.id)) for task in problem.tasks)
    return replace(problem, line=replace(problem.line, layout="two-sided", work="parallel"), tasks=tasks)


HOOKS = FormatHooks(tags=[_TAG], read_tags=_read_tags, result_keys=["sides"])
