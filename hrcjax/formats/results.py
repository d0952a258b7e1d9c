"""The result document: a `Result` as JSON."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from hrcjax.errors import InputError
from hrcjax.formats.schema import build, check_format, parse_json, plain
from hrcjax.formats.source import HDF5_SIGNATURE, read_bytes
from hrcjax.model.faults import inside
from hrcjax.model.result import Result
from hrcjax.model.solution import Solution

RESULT_FORMAT = "hrcjax-result/1"
_KEYS = (
    *("status", "objectives", "lower_bound", "algorithm", "seed", "device"),
    *("seconds", "compile_seconds", "evaluations", "iterations", "notes", "solutions"),
)


def result_to_document(result: Result) -> dict[str, Any]:
    return {"format": RESULT_FORMAT} | {key: plain(getattr(result, key), defaults=True) for key in _KEYS}


def solutions_from_document(document: Mapping[str, Any]) -> tuple[Solution, ...]:
    """The lines of a result document. Other programs write these too, so unknown keys pass."""
    if isinstance(document, Mapping):
        check_format(document.get("format", RESULT_FORMAT), RESULT_FORMAT)
    if not isinstance(document, Mapping) or not isinstance(document.get("solutions"), list):
        raise InputError("A result document is a JSON object with a list under the key 'solutions'.")
    lines = enumerate(document["solutions"])
    return tuple(build(Solution, line, strict_keys=False, at=("solutions", index)) for index, line in lines)


def read_solutions(path: str | PathLike[str]) -> tuple[Solution, ...]:
    """The lines of a result document or of an archive."""
    path = Path(path)
    if _is_archive(path):
        from hrcjax.archive import load

        return load(path).solutions
    with inside(path):
        return solutions_from_document(parse_json(read_bytes(path)))


def _is_archive(path: Path) -> bool:
    try:
        if not path.is_file():  # a look into a pipe would use up its first bytes
            return False
        with path.open("rb") as file:
            return file.read(len(HDF5_SIGNATURE)) == HDF5_SIGNATURE
    except OSError:
        return False  # reading it as JSON names the cause
