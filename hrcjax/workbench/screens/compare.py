"""The scenarios side by side on one scale, and the command that repeats the last solve."""

from hrcjax.model.verify import breaches
from hrcjax.report import claims
from hrcjax.report.charts.yamazumi import top_of
from hrcjax.report.view import LineView
from hrcjax.workbench.command import file_name
from hrcjax.workbench.hooks import breach_title, existing_line
from hrcjax.workbench.open_file import OpenFile
from hrcjax.workbench.screens.display import Display, chart
from hrcjax.workbench.screens.line import figures
from hrcjax.workbench.source import with_pins
from hrcjax.workbench.state import Snapshot


def compare_screen(open_file: OpenFile, display: Display) -> dict[str, object]:
    """The line on screen comes last, with no name, unless it is one of the scenarios."""
    snapshots = open_file.scenarios()
    if open_file.snapshot not in snapshots.values():
        snapshots[""] = open_file.snapshot
    views = {name: LineView(open_file.source.problem(each), each.line) for name, each in snapshots.items() if each.line}
    highest = max(map(top_of, views.values()), default=0)
    return {
        "scenarios": [
            {**_scenario(open_file, name, snapshots[name], view), "chart": chart(view, display, highest)}
            for name, view in views.items()
        ],
        "command": _command(open_file),
    }


def _scenario(open_file: OpenFile, name: str, snapshot: Snapshot, view: LineView) -> dict[str, object]:
    result, problem, existing = open_file.as_solved(snapshot), view.problem, existing_line(view.problem)
    origin, is_known, is_kept = "Set by hand.", True, name in open_file.project.contents.scenarios
    if existing and existing.line == view.solution:
        origin = existing.basis
        if name and not is_kept:  # pins are aims for a new line, so the existing one cannot break them
            is_known, problem = existing.is_known, with_pins(problem, {task.id: None for task in problem.tasks})
    pins = sum(len(task.stations) == 1 for task in view.problem.tasks)
    return {
        "name": name,
        "is_kept": is_kept,
        "is_on_screen": snapshot == open_file.snapshot,
        "broken": list(dict.fromkeys(breach_title(each.rule) for each in breaches(problem, view.solution))),
        "is_optimal": bool(result and result.status == "optimal"),
        "is_known": is_known,
        "origin": claims.verdict(result, view.solution) if result else origin,
        "figures": [*figures(view), ("Pinned tasks", str(pins))] if is_known else [],
        "limits": claims.limits_summary(view.problem).removeprefix("Limits: "),
    }


def _command(open_file: OpenFile) -> dict[str, object] | None:
    solved = open_file.snapshot.solved
    if not (solved and solved.command):
        return None
    endings = ["solved.xlsx"] * solved.needs_workbook + ["start.json"] * bool(solved.start)
    return {"text": solved.command, "files": [(each, file_name(open_file.source, each)) for each in endings]}
