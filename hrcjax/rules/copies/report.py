"""Show parallel stations (copies) in the reports."""

from collections.abc import Iterator

from hrcjax.model.problem import Problem
from hrcjax.report.hooks import Caption, ReportHooks, StationNote
from hrcjax.report.view import LineView, StationView
from hrcjax.report.wording import timed
from hrcjax.text import counted

_CAPTIONS: dict[Caption, str] = {
    "stations": "with copies",
    "layout": "A pile of cards is a station that is built several times.",
    "yamazumi mark": "Copies, with the load per piece",
    "gantt mark": "Copies: a piece stays so many cycles",
}


def limits(problem: Problem) -> Iterator[str]:
    if problem.most_copies > 1:
        allowing = sum(task.copies > 1 for task in problem.tasks)
        yield f"up to {problem.most_copies} copies of a station for {counted(allowing, 'task')}"


def station_note(line: LineView, station: StationView) -> StationNote:
    if (copies := station.source.copies) == 1:
        return StationNote()
    each = f"each copy works {timed(line.problem, station.load)} on one piece in {copies}"
    remark = f"built {copies} times: {each}, which is {timed(line.problem, station.load_per_piece)} per piece"
    return StationNote([remark], badge=f"{copies} copies", mark=f" ×{copies}", cards=copies)


HOOKS = ReportHooks(
    position=2,
    limits=limits,
    station_note=station_note,
    captions=lambda line: _CAPTIONS if line.solution.num_stations > len(line.stations) else {},
    station_columns=lambda line, station: {"copies": station.source.copies, "load per piece": station.load_per_piece},
    operator_columns=lambda station, operator: {"copies": station.source.copies},
    task_columns=lambda line, station: {task: {"station copies": station.source.copies} for task in station.tasks},
    task_headers=("station copies",),
)
