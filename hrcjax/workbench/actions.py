"""The changes that the page may ask for, by name. Pydantic checks each one's arguments against its signature."""

from collections.abc import Callable

from pydantic import validate_call

from hrcjax.workbench.open_file import OpenFile
from hrcjax.workbench.workbench import Workbench

# These actions do not depend on what is on screen. Any other is refused if the page shows an outdated state.
ALWAYS_CURRENT = ("example", "resume", "stop", "dismiss")


def _on_open_file(method: Callable[..., None]) -> Callable[..., None]:
    checked = validate_call(method)
    return lambda workbench, **arguments: checked(workbench.current_file, **arguments)


ACTIONS: dict[str, Callable[..., None]] = {
    "example": validate_call(Workbench.open_example),
    "resume": validate_call(Workbench.resume),
    "forget": validate_call(Workbench.forget),
    "read": _on_open_file(OpenFile.read_as),
    "unlink": _on_open_file(lambda open_file: open_file.link("", None)),
    "ask": _on_open_file(OpenFile.ask),
    "solve": _on_open_file(OpenFile.solve),
    "stop": _on_open_file(lambda open_file: open_file.job and open_file.job.stop()),
    "dismiss": _on_open_file(OpenFile.dismiss_failure),
    "remedy": _on_open_file(OpenFile.remedy),
    "pick": _on_open_file(OpenFile.pick),
    "move": _on_open_file(OpenFile.move),
    "set_station": _on_open_file(OpenFile.set_station),
    "pin": _on_open_file(OpenFile.pin),
    "undo": _on_open_file(lambda open_file: open_file.project.go(-1)),
    "redo": _on_open_file(lambda open_file: open_file.project.go(1)),
    "keep": _on_open_file(OpenFile.keep_scenario),
    "recall": _on_open_file(OpenFile.open_scenario),
    "discard": _on_open_file(OpenFile.drop_scenario),
}
