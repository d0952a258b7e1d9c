"""The files that the user can download. None of them holds a line that breaks a rule."""

from hrcjax.archive import save
from hrcjax.errors import InputError
from hrcjax.formats.write import write
from hrcjax.model.result import Result
from hrcjax.model.verify import breaches
from hrcjax.report.write import write_report
from hrcjax.workbench.command import file_name
from hrcjax.workbench.open_file import OpenFile
from hrcjax.workbench.results import by_hand, written


def download(open_file: OpenFile, ending: str) -> tuple[str, bytes]:
    """The name and the content of a download. `ending` chooses it, for example "report.html"."""
    source, solved = open_file.source, open_file.snapshot.solved
    if ending in ("report.html", "report.xlsx", "line.h5"):
        result, point = _result(open_file)
        is_archive = ending == "line.h5"
        data = written(
            ending, lambda path: save(result, path) if is_archive else write_report(result, path, point=point)
        )
    elif ending == "pinned.xlsx":
        data = written(ending, lambda path: write(open_file.problem, path))
    elif ending == "solved.xlsx" and solved:
        data = written(ending, lambda path: write(source.result(solved.archive).problem, path))
    elif ending == "start.json" and solved and solved.start:
        data = open_file.project.path(solved.start).read_bytes()
    else:
        raise InputError("There is no such download.")
    return file_name(source, ending), data


def _result(open_file: OpenFile) -> tuple[Result, int]:
    if broken := breaches(open_file.problem, open_file.line):
        raise InputError(f"The line breaks a rule, so it cannot be exported: {broken[0].message}")
    if open_file.snapshot.solved and (result := open_file.as_solved(open_file.snapshot)):
        return result, open_file.snapshot.solved.point
    return by_hand(open_file.problem, open_file.line), 1
