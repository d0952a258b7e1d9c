import os
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil
import pytest

from hrcjax.processes import Child

pytestmark = pytest.mark.platform

PATIENCE = 120


def import_print_and_wait(request, send, stop):
    import numpy

    print("noise")
    os.write(1, b"more noise")
    send(int(numpy.sum(request)))
    send(stop.wait(PATIENCE))


def hold_the_lock(request, send, stop):
    """As didppy does: no other thread of this process runs."""
    send(os.getpid())
    sum(range(10**15))


def take_memory(megabytes, send, stop):
    taken = b"x" * (megabytes << 20)
    stop.wait(PATIENCE)
    send(len(taken))


def has_ended(pid):
    deadline = time.monotonic() + PATIENCE
    with suppress(psutil.NoSuchProcess):
        while psutil.Process(pid).status() != psutil.STATUS_ZOMBIE:
            if time.monotonic() > deadline:
                psutil.Process(pid).kill()
                return False
            time.sleep(0.05)
    return True


def test_a_child_imports_numpy_answers_and_hears_the_stop(capfd):
    child = Child(import_print_and_wait, list(range(100_000)))  # more than a pipe holds
    messages = iter(child)
    assert next(messages) == 4_999_950_000
    child.stop(PATIENCE)
    assert list(messages) == [True]
    assert capfd.readouterr() == ("", "")


def test_a_stop_before_the_start_is_not_lost():
    child = Child(import_print_and_wait, [3, 4])
    child.stop(PATIENCE)
    assert list(child) == [7, True]


def test_a_child_that_does_not_stop_is_killed_and_nothing_is_left():
    before = set(psutil.Process().children())
    child = Child(hold_the_lock, None)
    pid = next(iter(child))
    started = set(psutil.Process().children()) - before
    child.stop(0.1)
    assert list(child) == []
    assert has_ended(pid) and len(started) >= 2 and all(has_ended(each.pid) for each in started)


def test_the_cap_on_memory():
    assert list(Child(take_memory, 300, most_bytes=200 << 20)) == []
    within = Child(take_memory, 20, most_bytes=200 << 20)
    within.stop(PATIENCE)
    assert list(within) == [20 << 20]


def test_the_cap_on_processor_time():
    child = Child(hold_the_lock, None, most_seconds=0.1)
    list(child)
    assert child.process.wait(PATIENCE) != 0


def test_a_busy_child_ends_with_a_parent_that_is_killed():
    parent = "from tests.test_processes import *; print(next(iter(Child(hold_the_lock, None))), flush=True); input()"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", parent], cwd=Path(__file__).parents[1], **pipes) as process:
        pid = int(process.stdout.readline())
        assert psutil.pid_exists(pid)
        process.kill()
    assert has_ended(pid)
