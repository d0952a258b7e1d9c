"""Work in a child process, in the same way on Linux, macOS and Windows.

The request goes in and the messages come out as pickles. Closing the child's input asks it to stop.
Native code can hold Python's lock for minutes, so all limits are enforced from outside the child.
"""

import math
import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from importlib import import_module
from typing import Any, Generic, TypeVar

import psutil

Request = TypeVar("Request")
Message = TypeVar("Message")

_POLL_SECONDS = 0.02  # a child can allocate some tens of megabytes in this time
_NICENESS = 5
# The program of a third, tiny process. Its input closes when the parent ends for any reason. It then kills the child.
_GUARD = "import os; os.read(0, 1); os.kill({pid}, 9)"


class Child(Generic[Message]):
    """Runs `work(request, send, stop)`, a function at the top level of a module. Raises OSError if it cannot start.

    The child is killed past `most_bytes` of memory or `most_seconds` of processor time, and when this process ends.
    It is ready once it has loaded `work` and the `imports`. What it prints is dropped, unless `shows_errors` is set.
    """

    def __init__(
        self,
        work: Callable[[Request, Callable[[Message], None], threading.Event], None],
        request: Request,
        *,
        most_bytes: float = math.inf,
        most_seconds: float = math.inf,
        imports: Sequence[str] = (),
        environment: Mapping[str, str] | None = None,
        shows_errors: bool = False,
    ) -> None:
        self.has_ended = False  # True once the child has ended and all its messages have been read
        self._most_bytes, self._most_seconds, self._deadline = most_bytes, most_seconds, math.inf
        self._messages: queue.SimpleQueue[Message | None] = queue.SimpleQueue()
        self._worker: psutil.Process | None = None
        order = pickle.dumps((work, request, imports))
        self.process = _start_python(
            *("-P", "-c", f"from {__name__} import serve; serve()"),
            stdout=subprocess.PIPE,
            stderr=None if shows_errors else subprocess.DEVNULL,
            # The child finds the packages where this process does.
            env={**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, map(str, sys.path))), **(environment or {})},
        )
        guard = _GUARD.format(pid=self.process.pid)
        self._guard = _start_python("-I", "-S", "-c", guard, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        threading.Thread(target=self._exchange, args=(order,), daemon=True).start()
        threading.Thread(target=self._enforce_limits, daemon=True).start()

    @property
    def is_ready(self) -> bool:
        return self._worker is not None

    def messages(self, patience: float = 0) -> Iterator[Message]:
        """Yield the messages that have arrived. Wait at most `patience` seconds for the first message."""
        with suppress(queue.Empty):
            while not self.has_ended:
                if (message := self._messages.get(timeout=patience)) is None:
                    self.has_ended = True
                else:
                    yield message
                patience = 0

    def __iter__(self) -> Iterator[Message]:
        """Yield all messages until the child ends.

        Each wait is short, because Ctrl-C cannot interrupt a wait on Windows.
        """
        while not self.has_ended:
            yield from self.messages(_POLL_SECONDS)

    def stop(self, patience: float) -> None:
        """Set the child's `stop`, and kill it if it is still there after `patience` seconds. Returns at once."""
        self._deadline = min(self._deadline, time.monotonic() + patience)

    def kill(self) -> None:
        for process in (self.process, self._guard):
            process.kill()
            process.wait()

    def _exchange(self, order: bytes) -> None:
        assert self.process.stdin and self.process.stdout
        try:
            with suppress(OSError, EOFError, ValueError, pickle.UnpicklingError, psutil.Error), self.process.stdout:
                self.process.stdin.write(order)
                self.process.stdin.flush()
                # In a virtual environment on Windows, `process` is only a launcher, so the child tells its own id.
                worker = psutil.Process(pickle.load(self.process.stdout))
                self._most_seconds += _processor_seconds(worker)  # its start does not count
                self._worker = worker
                while True:
                    self._messages.put(pickle.load(self.process.stdout))
        finally:
            self._messages.put(None)

    def _enforce_limits(self) -> None:
        assert self.process.stdin and self._guard.stdin
        with suppress(OSError), self._guard.stdin, self.process.stdin:
            while self.process.poll() is None and not self._is_past_a_limit():
                if self.is_ready and self._deadline < math.inf:
                    self.process.stdin.close()
                time.sleep(_POLL_SECONDS)
            self.kill()

    def _is_past_a_limit(self) -> bool:
        with suppress(psutil.Error):  # it has just ended
            if self._worker and self._worker.memory_info().rss > self._most_bytes:
                return True
            if self._worker and self._most_seconds < math.inf and _processor_seconds(self._worker) > self._most_seconds:
                return True
        return time.monotonic() > self._deadline


def _processor_seconds(process: psutil.Process) -> float:
    return sum(process.cpu_times()[:2])


def _start_python(*arguments: str, **options: Any) -> "subprocess.Popen[bytes]":
    """Start Python detached from the terminal, so that Ctrl-C reaches only the parent."""
    if sys.platform == "win32":
        options["creationflags"] = subprocess.CREATE_NEW_PROCESS_GROUP
    else:
        options["start_new_session"] = True
    return subprocess.Popen([sys.executable, *arguments], stdin=subprocess.PIPE, **options)


def serve() -> None:
    """The child's main function."""
    # Move the pipes away from standard input and output. Libraries print to standard output. On Windows, importing a
    # library such as numpy hangs while another thread reads standard input.
    orders, messages = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    with open(os.devnull) as nothing:
        os.dup2(nothing.fileno(), 0)
    os.dup2(2, 1)
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))  # an abort leaves no file in the user's folder
    stop = threading.Event()

    def send(message: object) -> None:
        with suppress(OSError):  # the parent has ended
            pickle.dump(message, messages)
            messages.flush()

    def await_end_of_input() -> None:
        os.read(orders.fileno(), 1)
        stop.set()

    work, request, imports = pickle.load(orders)
    for module in imports:
        import_module(module)
    send(os.getpid())
    threading.Thread(target=await_end_of_input, daemon=True).start()
    work(request, send, stop)


def lower_priority() -> None:
    """Lower this process's scheduling priority, so that other programs stay responsive."""
    with suppress(psutil.Error):
        process = psutil.Process()
        process.nice(psutil.BELOW_NORMAL_PRIORITY_CLASS if sys.platform == "win32" else process.nice() + _NICENESS)


def used_bytes() -> int:
    """The memory that this process holds now."""
    return psutil.Process().memory_info().rss


def cores() -> int:
    """The processor cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
