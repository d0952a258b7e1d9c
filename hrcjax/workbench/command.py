"""The command line that repeats a solve, and the names of the files that it needs."""

import re
from typing import Any

from hrcjax.shell import command_line
from hrcjax.text import number
from hrcjax.workbench.source import Source
from hrcjax.workbench.state import Snapshot

_LONGEST_STEM = 80


def file_name(source: Source, ending: str) -> str:
    stem = re.sub(r"[^\w.-]+", "-", source.stem).strip(".-")[:_LONGEST_STEM]
    return f"{stem or 'line'}-{ending}"


def needs_workbook(source: Source, snapshot: Snapshot) -> bool:
    """Whether the problem must be exported as a workbook, because no flag sets a pin, and `solve` reads no archive."""
    return bool(snapshot.pins) or source.is_archive


def command(source: Source, snapshot: Snapshot, has_start: bool) -> str:
    question = snapshot.question
    flags: dict[str, Any] = {}
    if needs_workbook(source, snapshot):
        file = file_name(source, "solved.xlsx")
    else:
        file = re.sub("^-", "./-", source.upload.name)
        flags = snapshot.reading.given() | {"links": snapshot.links and snapshot.links.name} | question.limits.given()
    flags |= {"objectives": ",".join(question.objectives) or None, "time_limit": question.time_limit}
    flags |= {"start": file_name(source, "start.json") if has_start else None}
    words = ["hrcjax", "solve", file]
    for flag, values in flags.items():
        for value in values if isinstance(values, tuple) else () if values is None else (values,):
            words += [f"--{flag.replace('_', '-')}", value if isinstance(value, str) else number(value)]
    return command_line(words)
