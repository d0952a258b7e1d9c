"""Handle Ctrl-C and SIGTERM. A search stops at its next safe point; other code gets KeyboardInterrupt."""

import _thread
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

LEFT_BEHIND = "hrcjax-preparing"  # the name of a thread whose work a stopped run does not wait for

_SIGNALS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGBREAK") if hasattr(signal, name)]
_RETRY_SECONDS = 0.05


@contextmanager
def stop_requests() -> Iterator[threading.Event]:
    """Yield an event that the first signal sets. A second signal has its usual effect.

    An ignored signal stays ignored. The calling program's own handler runs only when the block ends, because it may
    exit.
    """
    requested = threading.Event()
    received: list[tuple[int, FrameType | None]] = []
    # Only the main thread may set handlers, and one set outside Python could not be put back.
    in_main = threading.current_thread() is threading.main_thread()
    found = {int(number): signal.getsignal(number) for number in _SIGNALS if in_main}
    earlier = {number: handler for number, handler in found.items() if handler not in (None, signal.SIG_IGN)}

    def restore() -> None:
        for number, handler in earlier.items():
            signal.signal(number, handler)

    def request(number: int, frame: FrameType | None) -> None:
        received.append((number, frame))
        requested.set()
        restore()

    for number in earlier:
        signal.signal(number, request)
    try:
        yield requested
    finally:
        restore()
        for number, frame in received:
            if callable(handler := earlier[number]) and handler not in (signal.default_int_handler, _interrupt):
                handler(number, frame)


def is_left_behind() -> bool:
    """Whether an abandoned thread of a stopped run is still working. Python would wait for it before exiting."""
    return any(thread.name.startswith(LEFT_BEHIND) for thread in threading.enumerate())


def interrupt_on_signals() -> None:
    """Make each signal raise KeyboardInterrupt, so that temporary files and child processes are cleaned up.

    Call this only in a process that hrcjax owns.
    """

    def on_lost_error(lost: "sys.UnraisableHookArgs") -> None:
        # Python cannot raise from a finaliser. Other errors there follow from a failure that is reported anyway,
        # as when openpyxl's writers close their files on a full disk.
        if lost.exc_type is KeyboardInterrupt:
            _signal_later(signal.SIGINT)

    sys.unraisablehook = on_lost_error
    for number in _SIGNALS:
        if signal.getsignal(number) is not signal.SIG_IGN:
            signal.signal(number, _interrupt)


def end_on_signals() -> None:
    """Restore the default handlers just before exiting, when nothing could catch KeyboardInterrupt any more."""
    for number in _SIGNALS:
        if signal.getsignal(number) is _interrupt:
            signal.signal(number, signal.SIG_DFL)


def _interrupt(number: int, frame: FrameType | None) -> None:
    """Raise KeyboardInterrupt, but not during an import: native libraries would turn it into ImportError, or abort."""
    while frame and not frame.f_code.co_filename.startswith("<frozen importlib"):
        frame = frame.f_back
    if frame is None:
        raise KeyboardInterrupt
    _signal_later(number)


def _signal_later(number: int) -> None:
    timer = threading.Timer(_RETRY_SECONDS, _thread.interrupt_main, [number])
    timer.daemon = True
    timer.start()
