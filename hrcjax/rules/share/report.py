"""Show in the reports the time that a station takes from its neighbours, or gives to them."""

from collections.abc import Iterator

from hrcjax.model.problem import Problem
from hrcjax.report.charts.shapes import ACCENT, Stroke
from hrcjax.report.hooks import Level, ReportHooks, StationNote
from hrcjax.report.view import LineView, StationView
from hrcjax.report.wording import timed


def limits(problem: Problem) -> Iterator[str]:
    if problem.line.share:
        yield f"up to {timed(problem, problem.line.share)} taken from a neighbouring station"


def station_note(line: LineView, station: StationView) -> StationNote:
    loans = [
        ("takes {} from the {} station" if time > 0 else "gives {} to the {} station").format(
            timed(line.problem, abs(time)), neighbour
        )
        for neighbour, time in (("previous", -station.opens), ("next", station.source.shift))
        if time
    ]
    window = Level("Window after sharing time", station.window, Stroke((), ACCENT, 3))
    return StationNote([", ".join(loans)] * bool(loans), levels=[window] * (station.window != line.solution.cycle_time))


HOOKS = ReportHooks(limits=limits, station_note=station_note)
