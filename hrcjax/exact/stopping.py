"""Stop a proof early, on request or at a memory limit."""

import time
from typing import Protocol

from hrcjax.processes import used_bytes

# Building a model asks after every row, and asking the system for the memory takes longer than adding a row.
_SECONDS_BETWEEN_CHECKS = 0.05


class Stop(Protocol):
    """An event of `threading` or of `multiprocessing`."""

    def is_set(self) -> bool: ...

    def set(self) -> None: ...


class MemoryCap:
    """A `Stop` that is set if `stop` is, or if the process's memory has grown by more than `limit` bytes.

    It never sets `stop` itself. It is needed because CP-SAT's `max_memory_in_mb` limits only its pure SAT solver.
    """

    def __init__(self, limit: float, stop: Stop) -> None:
        self._most, self._stop, self._is_set = used_bytes() + limit, stop, False
        self._next_check = 0.0

    def is_set(self) -> bool:
        if (now := time.monotonic()) >= self._next_check:
            self._next_check = now + _SECONDS_BETWEEN_CHECKS
            self._is_set |= used_bytes() > self._most
        return self._is_set or self._stop.is_set()

    def set(self) -> None:
        self._is_set = True
