"""The editor: the yamazumi, the key figures, the broken rules, and what the last solve found."""

import re
from collections.abc import Sequence

from hrcjax.model.problem import Problem, Task
from hrcjax.model.result import Result
from hrcjax.model.verifier_helpers import Breach
from hrcjax.report import claims, wording
from hrcjax.report.charts import plots
from hrcjax.report.charts.shapes import NARROW
from hrcjax.report.charts.svg import svg
from hrcjax.report.figures import key_figures
from hrcjax.report.view import LineView, StationView
from hrcjax.text import printable
from hrcjax.workbench.editing import station_fields
from hrcjax.workbench.hooks import WorkbenchHooks, breach_title, existing_line
from hrcjax.workbench.open_file import OpenFile
from hrcjax.workbench.screens.display import Display, chart_to_edit

_LEFT_TO_COMPARISON = ("Balance delay", "Idle time", "Smoothness", "Utilisation")
# In a message of the verifier: a user's text, a station's number, or a long fraction.
_MESSAGE_PART = re.compile(r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|station (\d+)|(\d+\.\d+)""")


def line_screen(open_file: OpenFile, broken: Sequence[Breach], display: Display) -> dict[str, object]:
    snapshot, problem = open_file.snapshot, open_file.problem
    shown: dict[str, object] = {"limits": claims.limits_summary(problem), "run": _last_solve(open_file), "line": None}
    if snapshot.line is None:
        return shown
    view, result, existing = LineView(problem, snapshot.line), open_file.as_solved(snapshot), existing_line(problem)
    menu = next((rule.other_times for rule in WorkbenchHooks.of(problem.rules) if rule.other_times), None)
    names = menu.names(problem) if menu else ()
    drawn = menu.view(problem, snapshot.line, display.view) if menu and display.view in names else view
    line = {
        "chart": chart_to_edit(drawn, display),
        "views": menu and {"label": menu.label, "choices": [("", menu.main), *((n, printable(n)) for n in names)]},
        "figures": [each for each in figures(view) if each[0] not in _LEFT_TO_COMPARISON],
        "verdict": claims.verdict(result, snapshot.line) if result else "",
        "basis": existing.basis if existing and existing.line == snapshot.line else "",
        "bottleneck": wording.bottleneck(view),
        "breaches": [_breach(view, each) for each in broken],
        "sides": wording.LAYOUTS[problem.line.layout].sides,
        "is_parallel": problem.line.work == "parallel",
        "stations": [_station(station) for station in view.stations],
        "tasks": _tasks(view),
    }
    return {**shown, "line": line}


def figures(view: LineView) -> list[tuple[str, str, str]]:
    """The key figures as (label, value, remark). People and cobots are inserted after the stations."""
    listed = [(each.label, each.shown, each.remark) for each in key_figures(view)]
    if not view.problem.line.time_unit:
        listed = [(label.replace("per hour", "per hour, if in seconds"), value, why) for label, value, why in listed]
    has_cobots = any(each.kind == "robot" for each in view.problem.resources)
    staff = [("People", str(view.humans), ""), *[("Cobots", str(view.robots), "")] * has_cobots]
    return [*listed[:3], *staff, *listed[3:]]


def _breach(view: LineView, breach: Breach) -> dict[str, object]:
    def as_in_the_chart(part: re.Match[str]) -> str:
        if part[1]:
            return wording.stations_named([view.stations[int(part[1]) - 1].name])
        return wording.shown(view.problem, float(part[2])) if part[2] else part[0]

    text = printable(_MESSAGE_PART.sub(as_in_the_chart, breach.message.partition(": ")[2]))
    return {
        "title": breach_title(breach.rule),
        "text": f"{text[:1].upper()}{text[1:]}.",
        "tasks": breach.tasks,
        "stations": breach.stations,
    }


def _station(station: StationView) -> dict[str, object]:
    fields = [
        (each.name, each.label, getattr(station.source, each.name), max(each.most(t.source) for t in station.tasks))
        for each in station_fields()
    ]
    lanes = [(index, operator.label) for index, operator in station.lanes]
    return {"title": station.title, "lanes": lanes, "fields": fields, "remarks": station.remarks}


def _tasks(view: LineView) -> list[dict[str, object]]:
    """All tasks of the problem. A task that the line does not do has no "station"."""
    problem, placed = view.problem, {}
    for station in view.stations:
        modes = {each.id: each.mode for each in station.source.tasks}
        for task in station.tasks:
            timing = f"from {wording.timed(problem, task.start)} to {wording.timed(problem, task.end)}"
            remark = "; ".join(filter(None, (timing, wording.task_remark(problem, task))))
            where = {"station": station.number, "mode": modes[task.source.id], "by": task.by, "side": task.side}
            placed[task.source.id] = {**where, "remark": remark}
    return [{**_task(problem, task), **placed.get(task.id, {})} for task in problem.tasks]


def _task(problem: Problem, task: Task) -> dict[str, object]:
    teams = ((" + ".join(mode.by) or "nobody", wording.timed(problem, problem.duration(mode))) for mode in task.modes)
    return {
        "id": task.id,
        "label": printable(task.id),
        "name": printable(task.name),
        "after": task.after,
        "modes": [printable(f"{team}, {time}") for team, time in teams],
        "allowed": task.stations,
    }


def _last_solve(open_file: OpenFile) -> dict[str, object] | None:
    """The last solve's outcome. If it found no line, it is hidden once the problem changes or a line disproves it."""
    if not (solved := open_file.snapshot.solved):
        return None
    result = open_file.source.result(solved.archive)
    is_current = result.problem == open_file.problem
    if not result.solutions and (not is_current or open_file.result(solved) != result):
        return None
    return {
        "no_line": "" if result.solutions else _no_line(result),
        "notes": [printable(note) for note in result.notes if is_current],
        "remedies": [each.label for each in solved.remedies],
        "front": [svg(panel) for panel in plots.front(result, NARROW)] if result.solutions[1:] else [],
        "point": solved.point
        if result.solutions[solved.point - 1 : solved.point] == (open_file.snapshot.line,)
        else None,
    }


def _no_line(result: Result) -> str:
    if result.status == "infeasible":
        return "No line exists within these limits."  # the page lists them below
    return "The solve was stopped before it found a line." if result.interrupted else claims.no_line(result)
