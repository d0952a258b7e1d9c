"""The changes that the page may ask for, by name. Pydantic checks each one's arguments against its signature."""

from collections.abc import Callable
from typing import Annotated

from pydantic import Field, validate_call

from hrcjax.formats.examples import example_path
from hrcjax.formats.source import read_bytes
from hrcjax.workbench.editing import Move
from hrcjax.workbench.state import Question, Reading
from hrcjax.workbench.workbench import Workbench

ACTIONS: dict[str, Callable[..., None]] = {}
# These mean the same whatever is on screen. The others are refused from a page that shows an older state.
ALWAYS_CURRENT = ("example", "resume", "stop", "dismiss")


def _action(function: Callable[..., None]) -> Callable[..., None]:
    ACTIONS[function.__name__] = validate_call(config={"arbitrary_types_allowed": True})(function)
    return function


@_action
def example(workbench: Workbench, name: str) -> None:
    workbench.bring(name, read_bytes(example_path(name)))


@_action
def resume(workbench: Workbench, key: str) -> None:
    workbench.resume(key)


@_action
def forget(workbench: Workbench) -> None:
    workbench.forget()


@_action
def read(workbench: Workbench, reading: Reading) -> None:
    workbench.bench.read_as(reading)


@_action
def unlink(workbench: Workbench) -> None:
    workbench.bench.link("", None)


@_action
def ask(workbench: Workbench, question: Question, reading: Reading | None = None) -> None:
    workbench.bench.ask(question, reading)


@_action
def solve(workbench: Workbench) -> None:
    workbench.bench.solve()


@_action
def stop(workbench: Workbench) -> None:
    if job := workbench.bench.job:
        job.stop()


@_action
def dismiss(workbench: Workbench) -> None:
    workbench.bench.failure = ""


@_action
def remedy(workbench: Workbench, index: Annotated[int, Field(ge=0)]) -> None:
    workbench.bench.remedy(index)


@_action
def pick(workbench: Workbench, point: int) -> None:
    workbench.bench.pick(point)


@_action
def move(workbench: Workbench, move: Move) -> None:
    workbench.bench.move(move)


@_action
def set_station(workbench: Workbench, station: Annotated[int, Field(ge=1)], name: str, value: int) -> None:
    workbench.bench.set_station(station, name, value)


@_action
def pin(workbench: Workbench, tasks: list[str], on: bool) -> None:
    workbench.bench.pin(tasks, on)


@_action
def undo(workbench: Workbench) -> None:
    workbench.bench.project.go(-1)


@_action
def redo(workbench: Workbench) -> None:
    workbench.bench.project.go(1)


@_action
def keep(workbench: Workbench, name: Annotated[str, Field(max_length=60)]) -> None:
    workbench.bench.keep_scenario(name)


@_action
def recall(workbench: Workbench, name: str) -> None:
    workbench.bench.open_scenario(name)


@_action
def discard(workbench: Workbench, name: str) -> None:
    workbench.bench.project.drop_scenario(name)
