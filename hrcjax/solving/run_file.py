"""Manage the archive that a run saves to and may resume from. h5py is imported only if there is an archive."""

import logging
import os
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from hrcjax.errors import InputError
from hrcjax.model.problem import Problem
from hrcjax.model.result import Result
from hrcjax.outputs.kinds import ARCHIVE
from hrcjax.outputs.overwriting import check_output, has_content, is_same_file
from hrcjax.solving.start import Start

if TYPE_CHECKING:
    import numpy as np

    from hrcjax.search.checkpoint import Checkpoint
    from hrcjax.search.driver import Search

CHECKPOINT_SECONDS = 60  # of search time between two checkpoints; a killed run loses at most this much

log = logging.getLogger("hrcjax")


class RunFile:
    """The file `out` of a run. If `out` is None, the methods do nothing."""

    def __init__(self, out: str | os.PathLike[str] | None, start: Start | None, resume: bool, force: bool) -> None:
        self.path, self.resume, self.saved_at = None if out is None else Path(out), resume, 0.0
        self._earlier: Checkpoint | None = None
        self._writing: Future[None] | None = None
        if self.path is not None:
            source = start if isinstance(start, str | os.PathLike) else None
            # A result is never worse than its start, so it may replace the archive that it started from.
            improves_archive = is_same_file(self.path, source) and ARCHIVE.matches(self.path)
            check_output(self.path, ARCHIVE, inputs=() if improves_archive else [source], force=force)
        elif resume:
            raise InputError("--resume needs --out, the file of the run to continue.")

    def earlier_run(self, problem: Problem) -> "Checkpoint | None":
        if not (self.resume and self.path and has_content(self.path)):
            return None
        from hrcjax.search.checkpoint import read_checkpoint

        self._earlier = read_checkpoint(self.path, problem)
        self.saved_at = self._earlier.result.seconds
        return self._earlier

    def keep_checkpoint(self, search: "Search", result_so_far: Callable[[], Result]) -> None:
        """The search waits only for a copy of its state. A thread compresses and writes it, one at a time."""
        is_writing = self._writing is not None and not self._writing.done()
        if self.path is None or is_writing or search.progress.seconds - self.saved_at < CHECKPOINT_SECONDS:
            return
        self.close()  # raises what went wrong in the last one
        self.saved_at = search.progress.seconds
        result, arrays = replace(result_so_far(), interrupted=True), self._arrays(search)
        thread = ThreadPoolExecutor(1, "checkpoint")
        self._writing = thread.submit(_write_or_warn, result, self.path, arrays)
        thread.shutdown(wait=False)

    def close(self) -> None:
        """Wait for the checkpoint under way, which could else replace a newer file."""
        if self._writing is not None:
            self._writing.result()

    def save(self, result: Result, search: "Search | None" = None) -> Result:
        if self.path is not None:
            from hrcjax.archive import save_checkpoint

            self.close()
            save_checkpoint(result, self.path, self._arrays(search) if search else {})
        return result

    def _arrays(self, search: "Search") -> dict[str, "np.ndarray"]:
        from hrcjax.search.checkpoint import capture

        if search.islands is None and self._earlier:  # it stopped before restoring the saved state
            return capture(search) | self._earlier.arrays
        return capture(search)


def _write_or_warn(result: Result, path: Path, arrays: dict[str, "np.ndarray"]) -> None:
    from hrcjax.archive import save_checkpoint

    try:
        save_checkpoint(result, path, arrays)
    except InputError as error:
        log.warning("%s The search goes on without this checkpoint.", error)
