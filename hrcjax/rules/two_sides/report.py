"""Show a two-sided line in the reports: mainly how long each side waits for the other."""

from collections.abc import Iterator
from typing import NamedTuple

from hrcjax.model.problem import SIDES, Problem
from hrcjax.model.solution import Placement, Station
from hrcjax.model.ticks import MAX_DIGITS
from hrcjax.report.charts.shapes import ALERT, WAIT_PAINT
from hrcjax.report.figures import KeyFigure, time_figure
from hrcjax.report.hooks import Bar, CardRow, ReportHooks, StationNote, TaskNote
from hrcjax.report.view import LineView, StationView, TaskView
from hrcjax.report.wording import timed
from hrcjax.text import counted, printable


class Wait(NamedTuple):
    """A team is free from `start`, but the task `cause` on the other side runs until `end`."""

    cause: str
    start: float
    end: float

    @property
    def duration(self) -> float:
        return round(self.end - self.start, MAX_DIGITS)


def limits(problem: Problem) -> Iterator[str]:
    if problem.line.layout == "two-sided" and (sided := sum(bool(task.side) for task in problem.tasks)):
        yield f"{counted(sided, 'task')} on a given side"


def waits(problem: Problem, station: Station) -> dict[str, Wait]:
    """The station's waits for the other side, by the id of the task that must wait."""
    found, free = {}, [0.0] * len(station.operators)
    stands_for: dict[str, list[Placement]] = {}  # a dummy task stands for its predecessors
    for placement in sorted(station.tasks, key=lambda each: (each.start, each.end, problem.rank[each.id])):
        after = problem.tasks[problem.task_index[placement.id]].after
        befores = list(dict.fromkeys(each for id in after for each in stands_for.get(id, ())))
        stands_for[placement.id] = [placement] if placement.by else befores
        if not placement.by:
            continue
        across = [each for each in befores if station.sides[each.by[0]] != station.sides[placement.by[0]]]
        cause, ready = max(across, key=lambda each: each.end, default=None), max(free[each] for each in placement.by)
        if cause and round(cause.end - ready, MAX_DIGITS) > 0:
            found[placement.id] = Wait(printable(cause.id), ready, cause.end)
        for operator in placement.by:
            free[operator] = placement.end
    return found


def waiting(line: LineView, station: StationView) -> dict[str, float]:
    """For each side, how long its teams wait for the other side."""
    found = waits(line.problem, station.source)
    times = [(task.side, found[task.source.id].duration) for task in station.tasks if task.source.id in found]
    return {side: round(sum(time for own, time in times if own == side), MAX_DIGITS) for side in SIDES}


def station_note(line: LineView, station: StationView) -> StationNote:
    times = {side: timed(line.problem, time) for side, time in waiting(line, station).items() if time}
    other = {"left": "right", "right": "left"}
    return StationNote(
        [f"the {side} side waits {time} for the {other[side]}" for side, time in times.items()],
        card_rows=[CardRow(f"Waits {time}", colour=ALERT, side=side) for side, time in times.items()],
    )


def task_notes(line: LineView, station: StationView) -> dict[TaskView, TaskNote]:
    found, notes = waits(line.problem, station.source), {}
    for task in station.tasks:
        if wait := found.get(task.source.id):
            remark = f"waits {timed(line.problem, wait.duration)} for {wait.cause} on the other side"
            labels = f"waits for {wait.cause}", f"for {wait.cause}"
            bar = Bar(
                "Waiting for the other side", WAIT_PAINT, wait.start, wait.duration, f"{task.id} {remark}", labels
            )
            notes[task] = TaskNote(remark, bar)
    return notes


def key_figures(line: LineView) -> Iterator[KeyFigure]:
    total = sum(time for station in line.stations for time in waiting(line, station).values())
    yield time_figure(line.problem, "Waiting", total, "per piece, of one side for the other")


HOOKS = ReportHooks(
    position=5,
    limits=limits,
    station_note=station_note,
    task_notes=task_notes,
    key_figures=key_figures,
    station_columns=lambda line, station: {f"{side} side waits": time for side, time in waiting(line, station).items()},
    task_columns=lambda line, station: {task: {"side": ""} for task in station.tasks if not task.by},
)
