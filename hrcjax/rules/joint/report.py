"""Show in the reports which tasks must start together."""

from collections.abc import Iterator

from hrcjax.model.problem import Problem
from hrcjax.report.hooks import ReportHooks, TaskNote
from hrcjax.report.view import LineView, StationView, TaskView
from hrcjax.text import counted, printable


def limits(problem: Problem) -> Iterator[str]:
    if problem.joint:
        yield f"{counted(len(problem.joint), 'pair')} of joint tasks"


def task_notes(line: LineView, station: StationView) -> dict[TaskView, TaskNote]:
    notes = {a: TaskNote(f"starts together with {printable(b)}") for p in line.problem.joint for a, b in (p, p[::-1])}
    return {task: notes[task.source.id] for task in station.tasks if task.source.id in notes}


HOOKS = ReportHooks(limits=limits, task_notes=task_notes)
