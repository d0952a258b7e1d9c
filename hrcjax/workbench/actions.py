"""The changes that the page may ask for, by name. Pydantic checks each one's arguments against its signature."""

from collections.abc import Callable

from pydantic import validate_call

from hrcjax.workbench.bench import Bench
from hrcjax.workbench.workbench import Workbench

# These mean the same whatever is on screen. The others are refused from a page that shows an older state.
ALWAYS_CURRENT = ("example", "resume", "stop", "dismiss")


def _on_open_file(method: Callable[..., None]) -> Callable[..., None]:
    checked = validate_call(method)
    return lambda workbench, **arguments: checked(workbench.bench, **arguments)


ACTIONS: dict[str, Callable[..., None]] = {
    "example": validate_call(Workbench.open_example),
    "resume": validate_call(Workbench.resume),
    "forget": validate_call(Workbench.forget),
    "read": _on_open_file(Bench.read_as),
    "unlink": _on_open_file(lambda bench: bench.link("", None)),
    "ask": _on_open_file(Bench.ask),
    "solve": _on_open_file(Bench.solve),
    "stop": _on_open_file(lambda bench: bench.job and bench.job.stop()),
    "dismiss": _on_open_file(Bench.dismiss_failure),
    "remedy": _on_open_file(Bench.remedy),
    "pick": _on_open_file(Bench.pick),
    "move": _on_open_file(Bench.move),
    "set_station": _on_open_file(Bench.set_station),
    "pin": _on_open_file(Bench.pin),
    "undo": _on_open_file(lambda bench: bench.project.go(-1)),
    "redo": _on_open_file(lambda bench: bench.project.go(1)),
    "keep": _on_open_file(Bench.keep_scenario),
    "recall": _on_open_file(Bench.open_scenario),
    "discard": _on_open_file(Bench.drop_scenario),
}
