"""Show robot tools in the reports."""

from collections.abc import Iterator

from hrcjax.model.problem import Problem
from hrcjax.report.hooks import ReportHooks, TaskNote
from hrcjax.report.view import LineView, StationView, TaskView
from hrcjax.text import counted, printable


def limits(problem: Problem) -> Iterator[str]:
    if problem.tools:
        yield f"the given stock of {counted(len(problem.tools), 'tool')}"
    if problem.line.max_tools is not None:
        yield f"up to {counted(problem.line.max_tools, 'tool')} per station"
    if problem.incompatible_tools:
        yield f"{counted(len(problem.incompatible_tools), 'pair')} of incompatible tools"


def task_notes(line: LineView, station: StationView) -> dict[TaskView, TaskNote]:
    return {
        task: TaskNote(printable(f"tools: {', '.join(task.mode.tools)}")) for task in station.tasks if task.mode.tools
    }


HOOKS = ReportHooks(limits=limits, task_notes=task_notes)
