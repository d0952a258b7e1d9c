import signal

import pytest

from hrcjax.search.runtime.signals import stop_requests

pytestmark = pytest.mark.platform


@pytest.fixture(params=[signal.SIGINT, signal.SIGTERM])
def number(request):
    handler = signal.getsignal(request.param)
    yield request.param
    signal.signal(request.param, handler)


def test_the_programs_handler_runs_once_when_the_work_is_safe(number):
    events = []
    signal.signal(number, lambda number, frame: events.append(number))
    with stop_requests() as outer:
        with stop_requests() as inner:
            signal.raise_signal(number)
        events.append("saved")
    assert inner.is_set() and outer.is_set()
    assert events == ["saved", number]


def test_an_ignored_signal_stays_ignored(number):
    signal.signal(number, signal.SIG_IGN)
    with stop_requests() as stop:
        signal.raise_signal(number)
    assert not stop.is_set()
