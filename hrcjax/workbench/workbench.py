"""Open, resume and close the work on a file. One file is open at a time."""

import threading
from contextlib import suppress
from pathlib import Path

from hrcjax.errors import InputError
from hrcjax.formats.examples import example_path
from hrcjax.formats.source import read_bytes
from hrcjax.workbench.open_file import OpenFile
from hrcjax.workbench.project import Project, kept_projects


class Workbench:
    """All projects stored in the folder `home`. `open` is the file being worked on, or None."""

    def __init__(self, home: Path) -> None:
        self.home, self.lock = home, threading.RLock()
        self.open: OpenFile | None = None

    @property
    def current_file(self) -> OpenFile:
        """Like `open`, but raise InputError if no file is open."""
        if self.open is None:
            raise InputError("No file is open.")
        return self.open

    @property
    def revision(self) -> str:
        """Identifies the current state, so that a request from an outdated page can be refused."""
        if self.open is None:
            return ""
        project = self.open.project
        return f"{project.folder.name}/{project.contents.history[project.contents.now]}"

    def bring(self, name: str, data: bytes) -> None:
        """Open an uploaded file. A new version of the open file, with the same name, inherits its settings."""
        earlier = self.open
        if earlier and earlier.project.folder == Project.folder_for(self.home, name, data):
            return
        self._switch(Project.of_file(self.home, name, data))
        if (
            earlier
            and earlier.source.upload.name == name
            and self.current_file.is_new
            and not self.current_file.source.is_archive
        ):
            self.current_file.inherit(earlier)

    def open_example(self, name: str) -> None:
        self.bring(name, read_bytes(example_path(name)))

    def resume(self, key: str) -> None:
        folder = next((folder for folder, _ in kept_projects(self.home) if folder.name == key), None)
        if folder is None:
            raise InputError("That work is no longer kept.")
        if not (self.open and self.open.project.folder == folder):
            self._switch(Project.kept(folder))

    def resume_latest(self) -> None:
        with suppress(InputError, StopIteration):
            self._switch(Project.kept(next(kept_projects(self.home))[0]))

    def forget(self) -> None:
        project = self.current_file.project
        self.close()
        project.delete()

    def close(self) -> None:
        if self.open:
            self.open.close()
        self.open = None

    def _switch(self, project: Project) -> None:
        try:
            open_file = OpenFile(project, self.lock)
        except BaseException:
            project.close()
            raise
        self.close()
        self.open = open_file
