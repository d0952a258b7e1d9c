"""Any source of a problem, told apart by its content, to a valid `Problem`."""

import os
import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path
from typing import Any

from hrcjax.errors import InputError
from hrcjax.formats.benchmarks import is_untagged, read_untagged
from hrcjax.formats.cobot_csv import is_cobot_csv, read_cobot_csv
from hrcjax.formats.document import problem_from_document
from hrcjax.formats.examples import example_names, example_path
from hrcjax.formats.flags import with_copies, with_line, with_robots, with_takt
from hrcjax.formats.schema import parse_json
from hrcjax.formats.source import HDF5_SIGNATURE, WORKBOOK_SIGNATURES, any_text, read_bytes
from hrcjax.formats.tables.common.context import TableOptions, column_pairs, station_names
from hrcjax.formats.tagged import read_tagged
from hrcjax.model.faults import inside, shown
from hrcjax.model.problem import Problem
from hrcjax.model.validate import validate
from hrcjax.rules.variants.formats import parse_mix, with_mix

_OTHER_FILES = {
    HDF5_SIGNATURE: "This is an HDF5 archive, not a problem. `hrcjax show` prints it.",
    b"%PDF": "This is a PDF. Save the table as .xlsx or CSV.",
    b"\x1f\x8b": "This file is compressed with gzip. Unpack it first.",
}


def read(
    source: str | os.PathLike[str] | Mapping[str, Any] | Problem,
    *,
    stations: int | None = None,
    cycle_time: float | None = None,
    demand: float | None = None,
    available_time: float | str | None = None,
    layout: str | None = None,
    work: str | None = None,
    budget: float | None = None,
    max_humans: int | None = None,
    max_robots: int | None = None,
    share: float | None = None,
    drift: float | None = None,
    max_moves: int | None = None,
    max_strain: float | None = None,
    max_machines: int | None = None,
    mix: Mapping[str, float] | str | None = None,
    copies: int | None = None,
    robots: int | None = None,
    time_unit: str | None = None,
    sheet: str | None = None,
    column: Mapping[str, str] | Iterable[str] | str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    clock: str | None = None,
    dash: str | None = None,
    zero: str | None = None,
    links: str | os.PathLike[str] | None = None,
    station_order: Sequence[str] | str | None = None,
    objectives: Sequence[str] | str | None = None,
) -> Problem:
    """Read a problem from a file, the name of a shipped example, a problem document or another `Problem`.

    The keywords are the command line's problem flags, and override the source. `stations` alone also drops the
    source's cycle time. `demand` pieces in `available_time` (a number, or text such as "7.5h") set the cycle time.
    `mix` (such as `{"base": 700, "sport": 300}`) is the demand for each variant. `copies` goes to each task that is
    longer than the takt. `robots` is the units of each robot type.

    `sheet`, `column` (such as `{"human": "Time 2024"}`), `encoding`,
    `decimal`, `clock`, `dash` and `zero` settle how a task table is read. `links` is a second file with its precedence.
    `station_order` lists today's stations where their names do not sort. A column that is not understood is left out
    with a warning, unless a keyword needs it, or one of the `objectives` that you mean to solve for.

    Raises InputError with all the faults found. Remarks on how a table was read go to the logger "hrcjax".
    """
    has_takt = demand is not None or available_time is not None
    if has_takt and cycle_time is not None:
        raise InputError("Give either --cycle-time, or --demand with --available-time.")
    line = {"stations": stations, "cycle_time": cycle_time, "layout": layout, "work": work, "budget": budget}
    line |= {"max_humans": max_humans, "max_robots": max_robots, "share": share, "time_unit": time_unit}
    line |= {"drift": drift, "max_moves": max_moves, "max_strain": max_strain, "max_machines": max_machines}
    variants, goals = parse_mix(mix), objectives.split(",") if isinstance(objectives, str) else objectives or ()
    given = [key for key, value in {**line, "mix": mix, "station_order": station_order}.items() if value is not None]
    options = TableOptions(
        *(sheet, column_pairs(column), encoding, decimal, clock, dash, zero, time_unit, links),
        station_order=station_names(station_order),
        mix=variants,
        asked_for=frozenset((*given, str(layout), *(str(goal).strip() for goal in goals))),
    )
    with inside(os.fspath(source)) if isinstance(source, str | os.PathLike) else nullcontext():
        problem = with_line(_load(source, options), line)
        if variants:
            problem = with_mix(problem, variants)
        if robots is not None:
            problem = with_robots(problem, robots)
        if has_takt:
            problem = with_takt(problem, demand, available_time)
        validate(problem)
        if copies is not None:
            problem = with_copies(problem, copies)
            validate(problem)
    return problem


def _load(source: object, options: TableOptions) -> Problem:
    if (options.links or options.station_order) and isinstance(source, Problem | Mapping):
        flag = "--links" if options.links else "--station-order"
        raise InputError(f"{flag} is for task tables, and this problem is not one.")
    if isinstance(source, Problem):
        return source
    if isinstance(source, Mapping):
        return problem_from_document(source)
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"A problem is read from a path, an example's name or a document, not from {shown(source)}.")
    path = locate(os.fspath(source))
    try:
        problem = _parse(read_bytes(path), options)
    except MemoryError:
        raise InputError("There is not enough memory to read the file.") from None
    return replace(problem, name=problem.name or path.stem.encode(errors="replace").decode())


def locate(name: str) -> Path:
    """A file of that name comes before an example, and an example before a folder."""
    if name in example_names() and not os.path.isfile(name):
        return example_path(name)
    if not os.path.exists(name):
        raise InputError(f"There is no such file, and no such example. The examples: {', '.join(example_names())}.")
    return Path(name)


def _parse(data: bytes, options: TableOptions) -> Problem:
    for signature, fault in _OTHER_FILES.items():
        if data.startswith(signature):
            raise InputError(fault)
    if data.startswith(WORKBOOK_SIGNATURES):
        from hrcjax.formats.tables.read import read_workbook

        return read_workbook(data, options)
    if problem := _parse_text(data, options.encoding):
        if options.sheet or options.columns or options.links:
            raise InputError("--sheet, --column and --links are for task tables, and this file is not one.")
        if options.station_order:
            raise InputError("--station-order is for task tables, and this file is not one.")
        return problem
    from hrcjax.formats.tables.read import read_csv

    return read_csv(data, options)


def _parse_text(data: bytes, encoding: str | None) -> Problem | None:
    """The problem in a document or a benchmark file; None for any other text, which may be a task table."""
    text = any_text(data, encoding)
    if not text or text.isspace():
        raise InputError("The file is empty.")
    if "\0" in text:
        raise InputError("The file is neither text nor a workbook.")
    if re.match(r'\s*(\{|\[\s*[\[\]{"])', text) or re.search(r'"tasks" ?: ?\[', text):
        return problem_from_document(parse_json(data, encoding))
    if re.match(r"\s*<(\?xml|!doctype|html|table)", text, re.IGNORECASE):
        raise InputError("This is an HTML or XML file. Save the table as .xlsx or CSV.")
    if re.match(r"\s*<", text):
        return read_tagged(text)
    if is_cobot_csv(text):
        return read_cobot_csv(text)
    return read_untagged(text) if is_untagged(text) else None
