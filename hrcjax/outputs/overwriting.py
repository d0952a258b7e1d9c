"""Check an output path. An output never replaces an input, and replaces only an empty file or one of its own kind."""

import os
from collections.abc import Iterable
from pathlib import Path

from hrcjax.errors import InputError
from hrcjax.files import PathLike, check_writable
from hrcjax.outputs.kinds import FileKind


def check_output(
    path: PathLike, kind: FileKind, *, inputs: Iterable[PathLike | None] = (), force: bool = False
) -> None:
    """Raise InputError unless `path` may be written. Call it before the work. `force` lets any kind be replaced."""
    protect_inputs(path, inputs)
    check_writable(path)
    if not force and has_content(path) and not kind.matches(Path(os.path.realpath(path))):
        raise InputError(
            f"{path}: this file exists and is not {kind.name}, so it is left as it is. "
            "Choose another name, or replace it with --force."
        )


def protect_inputs(path: PathLike | None, inputs: Iterable[PathLike | None]) -> None:
    """Refuse an output that is one of the inputs. For callers who read files that the writer does not know about."""
    for source in inputs:
        if is_same_file(path, source):
            which = "an input" if str(path) == str(source) else f"the same file as the input {source}"
            raise InputError(f"{path}: this is {which}, which no output may replace. Choose another name.")


def is_same_file(first: PathLike | None, second: PathLike | None) -> bool:
    """Whether two paths name one file, after resolving links. The file need not exist yet."""
    if first is None or second is None:
        return False
    # Resolve the paths first, as the writer does. For example, missing/../a means a.
    paths = [os.path.normcase(os.path.realpath(path)) for path in (first, second)]
    return paths[0] == paths[1] or (all(map(os.path.exists, paths)) and os.path.samefile(*paths))


def has_content(path: PathLike) -> bool:
    target = os.path.realpath(path)
    return os.path.exists(target) and os.path.getsize(target) > 0
