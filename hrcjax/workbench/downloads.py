"""The files to take away. None of them holds a line that breaks a rule."""

import json
import tempfile
from collections.abc import Callable
from pathlib import Path

from hrcjax.archive import save
from hrcjax.errors import InputError
from hrcjax.formats.results import result_to_document
from hrcjax.formats.write import write
from hrcjax.model.breaches import breaches
from hrcjax.model.objectives import choose_objectives
from hrcjax.model.problem import Problem
from hrcjax.model.result import Result
from hrcjax.model.solution import Solution
from hrcjax.report.claims import BY_HAND
from hrcjax.report.write import write_report
from hrcjax.workbench.command import file_name
from hrcjax.workbench.project import Project
from hrcjax.workbench.source import Source
from hrcjax.workbench.state import Snapshot


def download(project: Project, source: Source, snapshot: Snapshot, ending: str) -> tuple[str, bytes]:
    """The name and the content of the file whose name has that ending."""
    solved = snapshot.solved
    if ending in ("report.html", "report.xlsx", "line.h5"):
        result, point = _result(source, snapshot)
        is_archive = ending == "line.h5"
        data = written(
            ending, lambda path: save(result, path) if is_archive else write_report(result, path, point=point)
        )
    elif ending == "pinned.xlsx":
        data = written(ending, lambda path: write(source.problem(snapshot), path))
    elif ending == "solved.xlsx" and solved:
        data = written(ending, lambda path: write(source.result(solved.archive).problem, path))
    elif ending == "start.json" and solved and solved.start:
        data = project.path(solved.start).read_bytes()
    else:
        raise InputError("There is no such download.")
    return file_name(source, ending), data


def written(name: str, writer: Callable[[Path], None]) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        writer(Path(folder) / name)
        return (Path(folder) / name).read_bytes()


def start_document(problem: Problem, line: Solution) -> bytes:
    return json.dumps(result_to_document(_by_hand(problem, line))).encode()


def as_solved(source: Source, snapshot: Snapshot) -> Result | None:
    """The last solve, if neither its problem nor its line has changed since, so that its claims still hold."""
    if not snapshot.solved:
        return None
    result, point = source.result(snapshot.solved.archive), snapshot.solved.point
    is_same = result.solutions[point - 1 : point] == (snapshot.line,) and result.problem == source.problem(snapshot)
    return result if is_same else None


def _result(source: Source, snapshot: Snapshot) -> tuple[Result, int]:
    problem = source.problem(snapshot)
    if snapshot.line is None:
        raise InputError("There is no line yet.")
    if broken := breaches(problem, snapshot.line):
        raise InputError(f"The line breaks a rule, so it cannot be exported: {broken[0].message}")
    if snapshot.solved and (result := as_solved(source, snapshot)):
        return result, snapshot.solved.point
    return _by_hand(problem, snapshot.line), 1


def _by_hand(problem: Problem, line: Solution) -> Result:
    return Result(problem, choose_objectives(problem, None), "feasible", (line,), None, BY_HAND)
