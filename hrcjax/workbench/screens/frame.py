"""Build the JSON from which the browser draws the workbench."""

from hrcjax.model.verify import breaches
from hrcjax.report.hooks import merged
from hrcjax.workbench.hooks import all_hooks
from hrcjax.workbench.open_file import OpenFile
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
    open_file = workbench.open
    problem = open_file.source.problem_if_any(open_file.snapshot) if open_file else None
    line = open_file.snapshot.line if open_file and problem else None
    broken = breaches(problem, line) if problem and line else []
    is_read = bool(open_file and open_file.source.as_read(open_file.snapshot).problem)
    screen = (display.screen or _first_screen(open_file)) if problem else "file"
    if is_read and not problem and display.screen not in (None, "file"):
        screen = "ask"
    if not open_file or screen == "file":
        shown = file_screen(workbench)
    elif screen == "ask":
        shown = ask_screen(open_file)
    else:
        shown = line_screen(open_file, broken, display) if screen == "line" else compare_screen(open_file, display)
    return {
        "revision": workbench.revision,
        "screen": screen,
        "name": open_file and open_file.source.upload.name,
        "is_read": is_read,
        "has_line": line is not None,
        "broken": len(broken),
        "can_undo": bool(open_file and open_file.project.can_go(-1)),
        "can_redo": bool(open_file and open_file.project.can_go(1)),
        "is_solving": bool(open_file and open_file.job),
        "failure": open_file and open_file.failure,
        "flag_words": merged(rule.flag_words for rule in all_hooks()),
        "shown": shown,
    }


def _first_screen(open_file: OpenFile | None) -> str:
    return "line" if open_file and (open_file.snapshot.solved or open_file.job) else "file"
