"""Stop a proof early, on request or at a memory limit."""

from typing import Protocol

from hrcjax.processes import used_bytes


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

    def is_set(self) -> bool:
        if used_bytes() > self._most:
            self.set()
        return self._is_set or self._stop.is_set()

    def set(self) -> None:
        self._is_set = True
