"""Run a solve in a child process, so that it can be stopped and can neither crash nor block the server."""

import threading
from collections.abc import Callable
from dataclasses import replace

from hrcjax.model.objectives import choose_objectives
from hrcjax.model.result import Progress, Result
from hrcjax.model.solution import Solution
from hrcjax.processes import Child
from hrcjax.workbench.solving import child
from hrcjax.workbench.solving.child import FoundLines, SolveRequest

_SECONDS_TO_STOP = 2.0  # the compiler cannot be asked to stop, so after this time the process is killed


class SolveJob:
    """`finish` is called once, from another thread, with the result or with the reason why there is none."""

    def __init__(self, request: SolveRequest, finish: Callable[["SolveJob", Result | str], None]) -> None:
        self.request, self.objectives = request, choose_objectives(request.problem, request.objectives or None)
        self.progress: Progress | None = None
        self.lines: tuple[Solution, ...] = ()
        self.found = 0
        self.is_stopping = False
        self.child = Child(child.run, request, shows_errors=True)
        threading.Thread(target=lambda: finish(self, self._receive()), daemon=True).start()

    def stop(self) -> None:
        """End the search, and keep the best line so far."""
        self.is_stopping = True
        self.child.stop(_SECONDS_TO_STOP)

    def kill(self) -> None:
        self.child.kill()

    def _receive(self) -> Result | str:
        outcome: Result | str | None = None
        for news in self.child:
            if isinstance(news, Progress):
                self.progress = news
            elif isinstance(news, FoundLines):
                self.lines, self.found = news.lines, self.found + 1
            else:
                outcome = news
                break
        was_stopped = self.is_stopping
        self.stop()
        if isinstance(outcome, Result):
            outcome = replace(outcome, interrupted=was_stopped)
        return outcome or self._without_answer(was_stopped)

    def _without_answer(self, was_stopped: bool) -> Result | str:
        if not was_stopped:
            status = self.child.process.wait()
            return f"The solver ended without an answer (status {status}). It may have run out of memory."
        return Result(
            self.request.problem,
            self.objectives,
            "feasible" if self.lines else "unknown",
            self.lines,
            None,
            "auto",
            seconds=self.progress.seconds if self.progress else 0,
            interrupted=True,
        )
