"""The scenarios side by side on one scale, and the command that repeats the last solve."""

from hrcjax.model.breaches import breaches
from hrcjax.report import claims
from hrcjax.report.charts.yamazumi import top_of
from hrcjax.report.view import LineView
from hrcjax.rules.today.report import if_todays
from hrcjax.workbench.bench import TODAY, Bench
from hrcjax.workbench.command import file_name
from hrcjax.workbench.downloads import as_solved
from hrcjax.workbench.rule_names import rule_name
from hrcjax.workbench.screens.display import Display, chart
from hrcjax.workbench.screens.line import figures
from hrcjax.workbench.state import Snapshot


def compare_screen(bench: Bench, display: Display) -> dict[str, object]:
    """The line on screen comes last, with no name, unless it is one of the scenarios."""
    snapshots = bench.scenarios()
    if bench.snapshot not in snapshots.values():
        snapshots[""] = bench.snapshot
    views = {name: LineView(bench.source.problem(each), each.line) for name, each in snapshots.items() if each.line}
    highest = max(map(top_of, views.values()), default=0)
    return {
        "scenarios": [
            {**_scenario(bench, name, snapshots[name], view), "chart": chart(view, display, highest)}
            for name, view in views.items()
        ],
        "command": _command(bench),
    }


def _scenario(bench: Bench, name: str, snapshot: Snapshot, view: LineView) -> dict[str, object]:
    result = as_solved(bench.source, snapshot)
    today = if_todays(view.problem, view.solution)
    origin = claims.verdict(result, view.solution) if result else today.basis if today else "Set by hand."
    is_known = name != TODAY or not today or today.is_known
    pins = sum(len(task.stations) == 1 for task in view.problem.tasks)
    return {
        "name": name,
        "is_kept": name not in ("", TODAY),
        "is_on_screen": snapshot == bench.snapshot,
        "broken": list(dict.fromkeys(rule_name(each.rule) for each in breaches(view.problem, view.solution))),
        "is_optimal": bool(result and result.status == "optimal"),
        "is_known": is_known,
        "origin": origin,
        "figures": [*figures(view), ("Pinned tasks", str(pins))] if is_known else [],
        "limits": claims.limits_summary(view.problem).removeprefix("Limits: "),
    }


def _command(bench: Bench) -> dict[str, object] | None:
    solved = bench.snapshot.solved
    if not (solved and solved.command):
        return None
    endings = ["solved.xlsx"] * solved.needs_workbook + ["start.json"] * bool(solved.start)
    return {"text": solved.command, "files": [(each, file_name(bench.source, each)) for each in endings]}
