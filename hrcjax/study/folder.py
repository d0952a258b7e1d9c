"""Manage a study's folder, which holds an archive for each finished run and a note for each failed run."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from math import gcd
from pathlib import Path

from filelock import FileLock, Timeout

from hrcjax.errors import InputError
from hrcjax.files import check_writable

ARCHIVE, FAILURE = ".h5", ".failed.txt"
OUTDATED = "outdated"
# These options are stored under another label, because a measured value has the same name.
_OPTION_LABELS = {"cycle_time": "takt", "iterations": "iteration_limit", "evaluations": "evaluation_limit"}
_LOCK = re.compile(r"\.batch-(\d+)-of-([1-9]\d*)\.lock")


def option_label(key: str) -> str:
    """The label under which an archive keeps an option, such as "takt" for `cycle_time`."""
    return _OPTION_LABELS.get(key, key)


def file_name(text: str) -> str:
    """Turn a label into a file name that is valid on every file system, and is not hidden."""
    return re.sub(r"[^A-Za-z0-9_=+.-]+|^[.-]+|\.+$", "_", text[:120])


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        cause = "a file has that name" if isinstance(error, FileExistsError) else error.strerror
        raise InputError(f"{folder}: the folder cannot be made: {cause}.") from error
    check_writable(folder / f"any{ARCHIVE}")


def archives_in(folder: Path) -> list[Path]:
    return _ending_in(ARCHIVE, folder)


def failures_in(folder: Path) -> list[Path]:
    return _ending_in(FAILURE, folder)


def _ending_in(suffix: str, folder: Path) -> list[Path]:
    try:
        names = os.listdir(folder)
    except OSError as error:
        raise InputError(f"{folder}: the folder cannot be read: {error.strerror}.") from error
    return [folder / name for name in sorted(names) if name.endswith(suffix) and not name.startswith(".")]


def set_aside(archive: Path) -> None:
    """Move an outdated archive to a subfolder that comparisons ignore. It is kept, because it may have taken hours."""
    make_folder(archive.parent / OUTDATED)
    with suppress(FileNotFoundError):  # another process on the same study came first
        archive.replace(archive.parent / OUTDATED / f"{archive.stem}.{archive.stat().st_mtime_ns}{ARCHIVE}")


@contextmanager
def reserved(folder: Path, shard: tuple[int, int]) -> Iterator[None]:
    """Lock a shard against other batches. The shard `(i, n)` is every n-th run, starting from the i-th.

    The operating system frees the lock when the process ends.
    """
    index, count = shard
    own = f".batch-{index % count}-of-{count}.lock"
    with _locked(folder / own):
        for other in map(_LOCK.fullmatch, os.listdir(folder)):
            # Two shards have runs in common if their numbers agree modulo the counts' greatest common divisor.
            if other and other[0] != own and (index - int(other[1])) % gcd(count, int(other[2])) == 0:
                with _locked(folder / other[0]):
                    pass
        yield


@contextmanager
def _locked(path: Path) -> Iterator[None]:
    lock = FileLock(path)
    try:
        lock.acquire(blocking=False)
    except Timeout:
        raise InputError(
            f"{path.parent}: another batch is working in this folder (it holds {path.name}). Wait until it ends, or "
            "share the work with --workers N, or with --shard 1/2 for one command and --shard 2/2 for the other."
        ) from None
    except (NotImplementedError, OSError):  # some clusters' file systems have no locks, and a run is safe to do twice
        pass
    try:
        yield
    finally:
        lock.release()
