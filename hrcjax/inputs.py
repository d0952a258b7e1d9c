"""Read solutions from a result document (JSON) or from an archive (HDF5)."""

from pathlib import Path

from hrcjax.files import PathLike
from hrcjax.formats.results import solutions_from_document
from hrcjax.formats.schema import parse_json
from hrcjax.formats.source import HDF5_SIGNATURE, read_bytes
from hrcjax.model.faults import inside
from hrcjax.model.solution import Solution


def read_solutions(path: PathLike) -> tuple[Solution, ...]:
    path = Path(path)
    if is_hdf5(path):
        from hrcjax.archive import load

        return load(path).solutions
    with inside(path):
        return solutions_from_document(parse_json(read_bytes(path)))


def is_hdf5(path: Path) -> bool:
    try:
        if not path.is_file():  # reading from a pipe would consume its first bytes
            return False
        with path.open("rb") as file:
            return file.read(len(HDF5_SIGNATURE)) == HDF5_SIGNATURE
    except OSError:
        return False  # the caller then reads it as JSON, and that reports the cause
