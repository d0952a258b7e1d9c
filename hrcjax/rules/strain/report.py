"""Show ergonomic strain in the reports."""

from collections.abc import Iterator

from hrcjax.model.problem import Problem
from hrcjax.model.solution import Station
from hrcjax.report.figures import KeyFigure
from hrcjax.report.hooks import ObjectiveText, ReportHooks, SummaryRow, TaskNote
from hrcjax.report.view import LineView, StationView, TaskView
from hrcjax.report.wording import stations_named, tidy
from hrcjax.rules.strain.timetable import strains
from hrcjax.text import number

CAVEAT = "Strain is an additive score of your own: the sum of your points. It is no ergonomic assessment."


def limits(problem: Problem) -> Iterator[str]:
    if problem.line.max_strain is not None:
        yield f"strain up to {number(problem.line.max_strain)}"


def operator_figures(problem: Problem, station: Station) -> dict[str, list[float | None]]:
    pairs = zip(station.operators, strains(problem, station), strict=True)
    return {"Strain": [points if problem.resource_named[name].kind == "human" else None for name, points in pairs]}


def task_notes(line: LineView, station: StationView) -> dict[TaskView, TaskNote]:
    return {task: TaskNote(f"strain {number(float(_points(task)))}") for task in station.tasks if _points(task)}


def key_figures(line: LineView) -> Iterator[KeyFigure]:
    highest = line.solution.strain or 0
    worst = [each.name for each in line.stations if any(who.figures["Strain"] == highest for who in each.operators)]
    remark = f"points on one person, at {stations_named(worst, 4)}" if worst else "points on one person"
    yield KeyFigure(
        "Highest strain", tidy(line.problem, highest), "points", number(tidy(line.problem, highest)), remark
    )


def _points(task: TaskView) -> float | str:
    """The task's strain, or "" (an empty cell) if no human takes part or the mode has no strain."""
    return task.mode.strain if task.team in ("human", "together") and task.mode.strain is not None else ""


HOOKS = ReportHooks(
    position=3,
    limits=limits,
    objective=ObjectiveText("strain", "highest strain", "Least strain on one person", is_relief=True),
    operator_figures=operator_figures,
    task_notes=task_notes,
    key_figures=key_figures,
    terminal=lambda line: (CAVEAT, ""),
    cobot_notes=(CAVEAT,),
    task_columns=lambda line, station: {task: {"strain": _points(task)} for task in station.tasks},
    task_headers=("strain",),
    summary_rows=lambda line: [SummaryRow("Strain", remark=CAVEAT)],
)
