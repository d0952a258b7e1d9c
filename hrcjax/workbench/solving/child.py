"""The child process that solves, and the messages that it receives and sends."""

import logging
import threading
from collections.abc import Callable
from typing import NamedTuple

from hrcjax.errors import InputError
from hrcjax.model.problem import Problem
from hrcjax.model.result import Progress, Result
from hrcjax.model.solution import Solution
from hrcjax.processes import lower_priority


class SolveRequest(NamedTuple):
    problem: Problem
    objectives: tuple[str, ...]
    time_limit: float
    start: Solution | None


class FoundLines(NamedTuple):
    lines: tuple[Solution, ...]


News = Progress | FoundLines | Result | str  # a string is an error message


def run(request: SolveRequest, tell: Callable[[News], None], asked_to_stop: threading.Event) -> None:
    logging.getLogger("hrcjax").addHandler(logging.NullHandler())  # the result's notes say the same on the page
    lower_priority()  # so that editing on the page stays fast

    def go_on(progress: Progress) -> bool:
        tell(progress)
        return asked_to_stop.is_set()

    try:
        from hrcjax.solving.solve import solve
        from hrcjax.solving.watching import watching

        with watching(lambda lines: tell(FoundLines(lines))):
            options = {"time_limit": request.time_limit, "objectives": request.objectives or None}
            tell(solve(request.problem, start=request.start, callback=go_on, **options))  # type: ignore[arg-type]
    except InputError as error:
        tell(str(error))
    except Exception as error:
        tell(f"{type(error).__name__}: {error}")
