import errno
import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

from hrcjax.errors import InputError
from hrcjax.files import check_writable, write_atomically
from hrcjax.formats.source import read_bytes

pytestmark = pytest.mark.platform
posix = pytest.mark.skipif(sys.platform == "win32", reason="needs the rights, links or pipes of POSIX")


@pytest.fixture
def old(tmp_path):
    path = tmp_path / "run.h5"
    path.write_text("old")
    return path


@posix
def test_the_file_changes_only_when_the_block_ends(old):
    old.chmod(0o640)
    with write_atomically(old) as draft:
        draft.write_text("new")
        assert (old.read_text(), draft.suffix) == ("old", ".h5")
    assert (old.read_text(), old.stat().st_mode & 0o777) == ("new", 0o640)
    assert list(old.parent.iterdir()) == [old]


def test_a_full_disk_is_named_and_damages_nothing(old):
    with pytest.raises(InputError, match=r"run\.h5: cannot be written: No space left"), write_atomically(old) as draft:
        draft.write_text("half")
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
    assert old.read_text() == "old"
    assert list(old.parent.iterdir()) == [old]


def test_a_killed_writer_leaves_the_old_file_and_only_then_its_draft_is_removed(old):
    code = (
        "import sys; from hrcjax.files import write_atomically\n"
        "with write_atomically(sys.argv[1]) as draft: draft.write_text('half'); print(draft.name, flush=True); input()"
    )
    with subprocess.Popen([sys.executable, "-c", code, old], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as writer:
        draft = old.with_name(writer.stdout.readline().decode().strip())
        os.utime(draft, (0, 0))
        check_writable(old)
        assert draft.read_text() == "half"
        writer.kill()
        writer.wait()
    deadline = time.monotonic() + 60  # on Windows, the writer outlives its launcher by a moment
    while draft.exists() and time.monotonic() < deadline:
        check_writable(old.with_name("another.csv"))
    assert old.read_text() == "old" and list(old.parent.iterdir()) == [old]


def test_drafts_of_other_machines_and_older_releases_go_after_an_hour(tmp_path):
    names = [".draft-0123456789abcdef.h5", ".draft-of-my-paper", ".draft-fedcba9876543210-00000000.h5"]
    for name in names:
        (tmp_path / name).touch()
    for name in names[:2]:
        os.utime(tmp_path / name, (0, 0))
    with write_atomically(tmp_path / "new"):
        pass
    assert {path.name for path in tmp_path.iterdir()} == {"new", *names[1:]}


def test_a_file_that_another_program_locks_meanwhile_costs_no_result(old, monkeypatch):
    replace = Path.replace

    def as_on_windows(source, target):
        if target.name == old.name:
            raise PermissionError(errno.EACCES, "Access is denied")
        return replace(source, target)

    if sys.platform != "win32":
        monkeypatch.setattr(Path, "replace", as_on_windows)
    for content in ("checkpoint", "result"):
        with old.open(), pytest.raises(InputError, match="Excel") as refusal, write_atomically(old) as draft:
            draft.write_text(content)
    [spare] = set(old.parent.iterdir()) - {old}
    assert (old.read_text(), spare.read_text(), spare.suffix) == ("old", "result", ".h5")
    assert spare.name in str(refusal.value)


@pytest.mark.skipif(sys.platform != "win32", reason="only Windows locks an open file")
def test_a_file_that_excel_has_open_is_found_beforehand(old):
    import _winapi

    handle = _winapi.CreateFile(str(old), _winapi.GENERIC_WRITE, 0, 0, _winapi.OPEN_EXISTING, 0, 0)
    try:
        for action in (check_writable, read_bytes):
            with pytest.raises(InputError, match=r"such as Excel.*Close it"):
                action(old)
    finally:
        _winapi.CloseHandle(handle)


@posix
def test_a_link_stays_a_link(old):
    link = old.with_name("latest.h5")
    link.symlink_to(old)
    with write_atomically(link) as draft:
        draft.write_text("new")
    assert link.is_symlink() and old.read_text() == "new"


@posix
@pytest.mark.parametrize(
    ("name", "cause"),
    [("missing/run.h5", "no folder"), (".", "it is a folder"), ("pipe", "not a regular file"), ("x" * 300, "too long")],
)
def test_unwritable_places_are_found_beforehand(tmp_path, name, cause):
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(InputError, match=cause):
        check_writable(tmp_path / name)


def test_checking_leaves_nothing_behind(tmp_path):
    check_writable(tmp_path / "run.h5")
    assert not list(tmp_path.iterdir())
