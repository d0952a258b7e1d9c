"""The work on one file, kept in a private folder so that a restart loses nothing."""

import hashlib
import os
import shutil
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from filelock import FileLock, Timeout
from pydantic import ValidationError

from hrcjax.errors import InputError
from hrcjax.files import write_atomically
from hrcjax.workbench.state import Contents, Snapshot, Upload

MOST_UNDONE = 200
MOST_SCENARIOS = 24
_INDEX = "project.json"


def home_folder() -> Path:
    home = Path(os.environ.get("XDG_STATE_HOME") or Path.home() / ".local" / "state") / "hrcjax" / "workbench"
    try:
        home.mkdir(0o700, parents=True, exist_ok=True)
        home.chmod(0o700)
    except OSError as error:
        raise InputError(f"{home}: no work can be kept here: {error.strerror}. Set XDG_STATE_HOME.") from None
    return home


def kept_projects(home: Path) -> Iterator[tuple[Path, Contents]]:
    """The stored projects that can be read, the latest first."""
    for index in sorted(home.glob(f"*/{_INDEX}"), key=os.path.getmtime, reverse=True):
        with suppress(InputError):
            yield index.parent, _contents(index.parent)


class Project:
    """A folder with the user's file, its snapshots and its results.

    Each stored file is named by a hash of its content, its key, and never changes. Only the index (`Contents`) changes.
    It is written last, so it never names a missing file.
    """

    contents: Contents
    snapshot: Snapshot

    def __init__(self, folder: Path, name: str) -> None:
        self.folder, self._lock = folder, FileLock(folder / "lock", thread_local=False)
        try:
            self._lock.acquire(blocking=False)
        except Timeout:
            raise InputError(f"{name} is open in another workbench. Use that one, or end it first.") from None

    @staticmethod
    def folder_for(home: Path, name: str, data: bytes) -> Path:
        return home / _key(name.encode(errors="replace") + b"\0" + data)

    @classmethod
    def of_file(cls, home: Path, name: str, data: bytes) -> "Project":
        """Open the earlier work on the same file, or else start a new project."""
        folder = cls.folder_for(home, name, data)
        if (folder / _INDEX).exists():
            return cls.kept(folder)
        (folder / "files").mkdir(0o700, parents=True, exist_ok=True)
        project = cls(folder, name)
        project.contents = Contents(source=Upload(name=name, key=project.keep(data)))
        project.push(Snapshot())
        return project

    @classmethod
    def kept(cls, folder: Path) -> "Project":
        """Open the project that is stored in `folder`."""
        project = cls(folder, _contents(folder).source.name)
        try:
            project.contents = _contents(folder)
            project.go(0)
            project._drop_unused_files()
        except InputError:
            project.close()
            raise
        return project

    def close(self) -> None:
        self._lock.release()

    def delete(self) -> None:
        self.close()
        shutil.rmtree(self.folder)

    def path(self, key: str) -> Path:
        return self.folder / "files" / key

    def keep(self, data: bytes) -> str:
        """Store the data as a file, and return its key."""
        if not (path := self.path(_key(data))).exists():
            with write_atomically(path) as draft:
                draft.write_bytes(data)
        return path.name

    def load(self, key: str) -> Snapshot:
        try:
            return Snapshot.model_validate_json(self.path(key).read_bytes())
        except (OSError, ValidationError):
            raise InputError(_damage_message(self.folder)) from None

    def push(self, snapshot: Snapshot, *, undoable: bool = True) -> None:
        """Make `snapshot` the current one. If not `undoable`, it replaces the current one in the history."""
        key, earlier = self._store_snapshot(snapshot), self.contents.history[: self.contents.now + undoable]
        if earlier[-1:] != (key,):
            history = (*earlier[-MOST_UNDONE:], key)
            self._write(history=history, now=len(history) - 1)
        self.snapshot = snapshot

    def can_go(self, steps: int) -> bool:
        return 0 <= self.contents.now + steps < len(self.contents.history)

    def go(self, steps: int) -> None:
        """Undo with -1, or redo with 1."""
        if self.can_go(steps):
            snapshot = self.load(self.contents.history[self.contents.now + steps])
            self._write(now=self.contents.now + steps)
            self.snapshot = snapshot

    def keep_scenario(self, name: str) -> None:
        if name in self.contents.scenarios:
            raise InputError(f"There is a scenario {name!r} already. Choose another name, or delete that one.")
        if len(self.contents.scenarios) >= MOST_SCENARIOS:
            raise InputError(f"{MOST_SCENARIOS} scenarios are the most. Delete one first.")
        self._write(scenarios={**self.contents.scenarios, name: self._store_snapshot(self.snapshot)})

    def drop_scenario(self, name: str) -> None:
        self._write(scenarios={other: key for other, key in self.contents.scenarios.items() if other != name})

    def _store_snapshot(self, snapshot: Snapshot) -> str:
        return self.keep(snapshot.model_dump_json(exclude_defaults=True).encode())

    def _write(self, **changes: object) -> None:
        contents = self.contents.but(**changes)
        with write_atomically(self.folder / _INDEX) as draft:
            draft.write_bytes(contents.model_dump_json().encode())
        self.contents = contents

    def _drop_unused_files(self) -> None:
        keys = {*self.contents.history, *self.contents.scenarios.values()}
        used: set[str | None] = {self.contents.source.key, *keys}
        for snapshot in map(self.load, keys):
            used |= {snapshot.links.key} if snapshot.links else set()
            used |= {snapshot.solved.archive, snapshot.solved.start} if snapshot.solved else set()
        for path in self.path("").iterdir():
            if path.name not in used:
                path.unlink()


def _key(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:32]


def _contents(folder: Path) -> Contents:
    try:
        contents = Contents.model_validate_json((folder / _INDEX).read_bytes())
    except (OSError, ValidationError):
        raise InputError(_damage_message(folder)) from None
    if not 0 <= contents.now < len(contents.history):
        raise InputError(_damage_message(folder))
    return contents


def _damage_message(folder: Path) -> str:
    return f"{folder}: the work kept here is damaged, or of a newer hrcjax. Move the folder away to start afresh."
