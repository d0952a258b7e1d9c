"""Build the JSON from which the browser draws the workbench."""

from hrcjax.model.verify import breaches
from hrcjax.report.hooks import merged
from hrcjax.workbench.bench import Bench
from hrcjax.workbench.hooks import all_hooks
from hrcjax.workbench.screens.ask import ask_screen
from hrcjax.workbench.screens.compare import compare_screen
from hrcjax.workbench.screens.display import Display
from hrcjax.workbench.screens.file import file_screen
from hrcjax.workbench.screens.line import line_screen
from hrcjax.workbench.workbench import Workbench


def frame(workbench: Workbench, display: Display) -> dict[str, object]:
    """The state that all screens share, such as `can_undo`, and under `shown` the content of the current screen.

    Without a valid problem, "line" and "compare" are replaced: by "file" if no file could be read (see `is_read`),
    and by "ask" if the file was read but the user's settings are invalid. `broken` counts the line's rule violations.
    """
    bench = workbench.open
    problem = bench.source.problem_if_any(bench.snapshot) if bench else None
    line = bench.snapshot.line if bench and problem else None
    broken = breaches(problem, line) if problem and line else []
    is_read = bool(bench and bench.source.as_read(bench.snapshot).problem)
    screen = (display.screen or _first_screen(bench)) if problem else "file"
    if is_read and not problem and display.screen not in (None, "file"):
        screen = "ask"
    if not bench or screen == "file":
        shown = file_screen(workbench)
    elif screen == "ask":
        shown = ask_screen(bench)
    else:
        shown = line_screen(bench, broken, display) if screen == "line" else compare_screen(bench, display)
    return {
        "revision": workbench.revision,
        "screen": screen,
        "name": bench and bench.source.upload.name,
        "is_read": is_read,
        "has_line": line is not None,
        "broken": len(broken),
        "can_undo": bool(bench and bench.project.can_go(-1)),
        "can_redo": bool(bench and bench.project.can_go(1)),
        "is_solving": bool(bench and bench.job),
        "failure": bench and bench.failure,
        "flag_words": merged(rule.flag_words for rule in all_hooks()),
        "shown": shown,
    }


def _first_screen(bench: Bench | None) -> str:
    return "line" if bench and (bench.snapshot.solved or bench.job) else "file"
