"""Run a prover in a child process, so that it can be stopped at once and may run out of memory without harm."""

import threading
import time
from collections.abc import Callable, Iterator
from typing import Literal, NamedTuple

from hrcjax.exact.prover import ProverResult, prove
from hrcjax.model.problem import Problem
from hrcjax.model.solution import Solution
from hrcjax.processes import Child

MOST_BYTES = 2 << 30  # the prover is killed above 2 GiB of memory
SECONDS_TO_ANSWER = 0.3  # after it is asked to stop
# The first second of a prover's start-up counts as search time. The rest does not count, like compiling, because on
# Windows it can take many seconds.
SECONDS_TO_LOAD, MOST_SECONDS_TO_LOAD = 1.0, 120.0

ProverKind = Literal["stations", "program"]
_LIBRARIES = {"stations": ["didppy", "hrcjax.exact.stations"], "program": ["ortools.sat.python.cp_model"]}


class ProverRequest(NamedTuple):
    kind: ProverKind
    problem: Problem
    objectives: tuple[str, ...]
    lines: tuple[Solution, ...]
    bounds: dict[str, float]
    began: float  # on the clock of `time.time`
    seconds: float
    most_bytes: int


class ProverProcess(Child[ProverResult]):
    def __init__(self, request: ProverRequest) -> None:
        imports, one_thread = _LIBRARIES[request.kind], {"OPENBLAS_NUM_THREADS": "1"}
        super().__init__(_send_results, request, most_bytes=request.most_bytes, imports=imports, environment=one_thread)
        self._began = request.began

    @property
    def is_off_the_clock(self) -> bool:
        return not self.is_ready and SECONDS_TO_LOAD < time.time() - self._began < MOST_SECONDS_TO_LOAD

    def end(self, patience: float = 0) -> list[ProverResult]:
        """Stop the prover, and return its last messages."""
        self.stop(patience)
        last = list(self.messages(patience))
        self.kill()
        return last


def _send_results(request: ProverRequest, send: Callable[[ProverResult], None], stop: threading.Event) -> None:
    for result in _prove(request, stop):
        send(result)


def _prove(request: ProverRequest, stop: threading.Event) -> Iterator[ProverResult]:
    kind, problem, objectives, lines, bounds, began, seconds, most_bytes = request
    deadline = max(began, time.time() - SECONDS_TO_LOAD) + seconds
    if kind == "program":
        # With half of the memory limit, it stops and returns its lines before the hard limit kills it.
        seconds, memory = deadline - time.time(), most_bytes / 2
        yield prove(problem, objectives, lines, bounds, time_limit=seconds, memory_bytes=memory, stop=stop)
        return
    from hrcjax.exact.stations import prove_by_stations

    [name], seconds = objectives, deadline - time.time()
    best = getattr(lines[0], name) if lines else None
    for status, bound, line in prove_by_stations(problem, name, best, bounds.get(name), seconds):
        yield ProverResult((line,) if line else (), bound, status != "open")
