"""What ends a proof early: a request, or a cap on memory."""

from typing import Protocol

from hrcjax.processes import used_bytes


class Stop(Protocol):
    """An event of `threading` or of `multiprocessing`."""

    def is_set(self) -> bool: ...

    def set(self) -> None: ...


class MemoryCap:
    """Set once `stop` is, or the process's memory has grown by more than `limit` bytes. It never sets `stop`.

    CP-SAT's own `max_memory_in_mb` binds only its pure SAT solver.
    """

    def __init__(self, limit: float, stop: Stop) -> None:
        self._most, self._stop, self._is_set = used_bytes() + limit, stop, False

    def is_set(self) -> bool:
        if used_bytes() > self._most:
            self.set()
        return self._is_set or self._stop.is_set()

    def set(self) -> None:
        self._is_set = True
