"""Read a project's file into a problem, with a snapshot's options, limits and pins."""

import logging
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from hrcjax.archive import load
from hrcjax.errors import InputError
from hrcjax.formats.read import read_with_report
from hrcjax.formats.source import HDF5_SIGNATURE
from hrcjax.formats.tables.reading_report import ReadingReport
from hrcjax.model.problem import MAX_STATIONS, Problem
from hrcjax.model.result import Result
from hrcjax.workbench.project import Project
from hrcjax.workbench.state import Limits, Reading, Snapshot, Upload

_CACHED = 32  # results per cache, so that an edit, an undo or a comparison need not read the file again


class AsRead(NamedTuple):
    """A file read without the user's limits. If the file has no takt or stations, `problem` allows MAX_STATIONS."""

    problem: Problem | None
    has_limit: bool
    faults: list[str]
    remarks: list[logging.LogRecord]
    report: ReadingReport


class Source:
    def __init__(self, project: Project) -> None:
        self._project, self.upload = project, project.contents.source
        self._path = project.path(self.upload.key)
        with self._path.open("rb") as file:
            self.is_archive = file.read(len(HDF5_SIGNATURE)) == HDF5_SIGNATURE
        self.result = lru_cache(_CACHED)(self._result)
        self._as_read = lru_cache(_CACHED)(self._read_without_limits)
        self._limited = lru_cache(_CACHED)(self._read)
        self._pinned = lru_cache(_CACHED)(self._with_pins)

    @property
    def stem(self) -> str:
        return self.upload.name.rpartition(".")[0] or self.upload.name

    def as_read(self, snapshot: Snapshot) -> AsRead:
        return self._as_read(snapshot.reading, snapshot.links)

    def unpinned(self, snapshot: Snapshot) -> Problem:
        return self._limited(snapshot.reading, snapshot.links, snapshot.question.limits)

    def problem(self, snapshot: Snapshot) -> Problem:
        return self._pinned(snapshot.reading, snapshot.links, snapshot.question.limits, tuple(snapshot.pins.items()))

    def problem_if_any(self, snapshot: Snapshot) -> Problem | None:
        try:
            return self.problem(snapshot)
        except InputError:
            return None

    def _result(self, key: str) -> Result:
        return load(self._project.path(key))

    def _with_pins(
        self, reading: Reading, links: Upload | None, limits: Limits, pins: tuple[tuple[str, int | None], ...]
    ) -> Problem:
        return with_pins(self._limited(reading, links, limits), dict(pins))

    def _read_without_limits(self, reading: Reading, links: Upload | None) -> AsRead:
        for limits in (Limits(), Limits(stations=MAX_STATIONS)):
            report = ReadingReport()
            with remarks_kept() as remarks:
                try:
                    return AsRead(self._read(reading, links, limits, report), limits == Limits(), [], remarks, report)
                except InputError as error:
                    faults = str(error).split("\n")
        return AsRead(None, False, faults, remarks, report)

    def _read(
        self, reading: Reading, links: Upload | None, limits: Limits, report: ReadingReport | None = None
    ) -> Problem:
        links_path = self._project.path(links.key) if links else None
        try:
            with remarks_kept():
                source = self.result(self.upload.key).problem if self.is_archive else self._path
                keywords = {"links": links_path, **reading.given(), **limits.given()}
                problem = read_with_report(source, keywords, report or ReadingReport())
        except InputError as error:
            message = str(error).replace(f"{self._path}: ", "")
            raise InputError(message.replace(str(links_path), links.name) if links else message) from None
        return replace(problem, name=self.stem) if problem.name == self.upload.key else problem


def with_pins(problem: Problem, pins: Mapping[str, int | None]) -> Problem:
    """Each task in `pins` is allowed only at its station, or at any station for None."""
    stations = {task: (station,) if station else () for task, station in pins.items()}
    tasks = (replace(task, stations=stations[task.id]) if task.id in stations else task for task in problem.tasks)
    return replace(problem, tasks=tuple(tasks)) if pins else problem


class _Collector(logging.Handler):
    def __init__(self) -> None:
        super().__init__()
        self.records: list[logging.LogRecord] = []

    def emit(self, record: logging.LogRecord) -> None:
        self.records.append(record)


@contextmanager
def remarks_kept() -> Iterator[list[logging.LogRecord]]:
    """Collect the reader's log messages for the page, and keep them from the terminal."""
    logger, collector = logging.getLogger("hrcjax"), _Collector()
    handlers, level = logger.handlers, logger.level
    logger.handlers = [collector, *(each for each in handlers if isinstance(each, _Collector))]
    logger.setLevel(logging.INFO)
    try:
        yield collector.records
    finally:
        logger.handlers = handlers
        logger.setLevel(level)
