"""Write files atomically: a reader sees the old file or the complete new file, never a partial file."""

import os
import re
import secrets
import shutil
import socket
import sys
import time
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

from hrcjax.errors import InputError

PathLike = str | os.PathLike[str]

IN_USE = "another program, such as Excel, seems to have it open"

_DRAFT = re.compile(r"\.draft-(?P<machine>[0-9a-f]{8})(?P<process>[0-9a-f]{8})")
_DRAFT_LIFETIME = 3600  # seconds, after which a draft from another machine counts as abandoned
_RENAME_PAUSES = (0.05, 0.2, 0.75)  # seconds; on Windows, a virus scanner holds a new file for a moment
_STARTED = time.strftime("%Y%m%d-%H%M%S")

_tidied: set[Path] = set()


@contextmanager
def write_atomically(path: PathLike) -> Iterator[Path]:
    """Yield a temporary path (a draft) with the same suffix. If the block succeeds, the draft replaces `path`.

    If another program locks `path`, the new file is kept beside it, and the InputError gives its name.
    """
    with _draft_of(path) as (draft, target):
        if target.parent not in _tidied:  # once, since a study writes thousands of files to one folder
            _remove_abandoned_drafts(target.parent)
        yield draft
        with draft.open("rb+") as file:
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        if not _renamed(draft, target):
            # Each process uses one fixed name, so that repeated checkpoints do not fill the folder.
            spare = draft.replace(target.with_stem(f"{target.stem}-{_STARTED}-{os.getpid()}"))
            raise InputError(f"{path}: cannot be replaced: {IN_USE}. The new file is saved beside it as {spare.name}.")


def check_writable(path: PathLike) -> None:
    """Raise InputError now if `write_atomically(path)` would fail later."""
    with _draft_of(path) as (_, target):
        _remove_abandoned_drafts(target.parent)
        try:
            with suppress(FileNotFoundError):
                target.open("rb+").close()
        except PermissionError:
            raise InputError(f"{path}: cannot be written: {IN_USE}. Close it there, or choose another name.") from None


@contextmanager
def _draft_of(path: PathLike) -> Iterator[tuple[Path, Path]]:
    """Yield an empty hidden file and the resolved target.

    Both are in one folder, because a rename is atomic only within one file system.
    """
    target = Path(os.path.realpath(path))
    draft = target.parent / f".draft-{_machine()}{os.getpid():08x}-{secrets.token_hex(4)}{target.suffix}"
    try:
        if obstacle := _obstacle(target):
            raise InputError(f"{path}: cannot be written: {obstacle}.")
        draft.touch(exist_ok=False)
        yield draft, target
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror or error}.") from error
    finally:
        with suppress(OSError):
            draft.unlink()


def _obstacle(target: Path) -> str | None:
    if not target.parent.is_dir():
        return f"there is no folder {target.parent}"
    if target.is_dir():
        return "it is a folder"
    if target.exists() and not target.is_file():
        return "it is not a regular file"
    if target.exists() and not os.access(target, os.W_OK):
        return "it is read-only"
    return None


def _renamed(draft: Path, target: Path) -> bool:
    for pause in (0, *_RENAME_PAUSES):
        time.sleep(pause)
        with suppress(PermissionError):
            draft.replace(target)
            return True
    return False


def _remove_abandoned_drafts(folder: Path) -> None:
    """Delete the drafts that killed processes left. A draft's name holds its writer's machine and process id."""
    _tidied.add(folder)
    for draft in folder.glob(".draft-*"):
        with suppress(OSError, OverflowError):
            if (writer := _DRAFT.match(draft.name)) and _is_abandoned(draft, writer["machine"], writer["process"]):
                draft.unlink()


def _is_abandoned(draft: Path, machine: str, process: str) -> bool:
    import psutil

    if machine == _machine():
        return not psutil.pid_exists(int(process, 16))
    return time.time() - draft.stat().st_mtime > _DRAFT_LIFETIME


@cache
def _machine() -> str:
    """An id of this machine. It includes the container, which may have its host's name but its own process ids."""
    container = None
    if sys.platform == "linux":
        with suppress(OSError):
            container = os.readlink("/proc/self/ns/pid")
    return f"{zlib.crc32(ascii((socket.gethostname(), container)).encode()):08x}"
