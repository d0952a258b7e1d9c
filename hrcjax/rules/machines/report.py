"""Show each station's machines in the reports."""

from collections.abc import Iterator

from hrcjax.model.problem import Problem
from hrcjax.report.hooks import CardRow, ReportHooks, StationNote, TaskNote
from hrcjax.report.view import LineView, StationView, TaskView
from hrcjax.text import counted, printable

_MOST_ON_A_CARD = 4


def limits(problem: Problem) -> Iterator[str]:
    if problem.line.max_machines is not None:
        yield f"up to {counted(problem.line.max_machines, 'kind')} of machine per station"


def station_note(line: LineView, station: StationView) -> StationNote:
    rows = []
    for side in {operator.side: None for operator in station.operators}:
        names = list({_machine(task): None for task in station.tasks if _machine(task) and side in (None, task.side)})
        if len(names) > _MOST_ON_A_CARD:
            names[_MOST_ON_A_CARD - 1 :] = [f"{len(names) - _MOST_ON_A_CARD + 1} more"]
        rows += [CardRow(name, "M", side=side) for name in names]
    return StationNote([f"machines: {_listed(line, station)}"] * bool(rows), card_rows=rows)


def task_notes(line: LineView, station: StationView) -> dict[TaskView, TaskNote]:
    return {task: TaskNote(f"machine: {_machine(task)}") for task in station.tasks if task.source.machine}


def _machine(task: TaskView) -> str:
    return printable(task.source.machine or "")


def _listed(line: LineView, station: StationView) -> str:
    """The kinds of machine that the station needs, in the order of their first use."""
    tasks = (line.problem.tasks[line.problem.task_index[placement.id]] for placement in station.source.tasks)
    return printable(", ".join(dict.fromkeys(task.machine for task in tasks if task.machine is not None)))


HOOKS = ReportHooks(
    position=4,
    limits=limits,
    station_note=station_note,
    task_notes=task_notes,
    captions=lambda line: {"layout": "M is a machine."},
    station_columns=lambda line, station: {"machines": _listed(line, station)},
    task_columns=lambda line, station: {task: {"machine": _machine(task)} for task in station.tasks},
    task_headers=("machine",),
)
