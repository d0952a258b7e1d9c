"""Read best-known values from a CSV file, and match them to runs by problem, setting and flags."""

import logging
from collections import defaultdict
from pathlib import Path, PurePath
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from hrcjax.errors import InputError
from hrcjax.files import PathLike
from hrcjax.model.faults import inside, shown
from hrcjax.study.folder import option_label
from hrcjax.study.lists import Row, flags_of, number_in, read_rows
from hrcjax.text import counted

# In each of these lists, the first column that a row fills is used.
NAME_COLUMNS = ("problem", "file", "instance", "name")
VALUE_COLUMNS = ("best_known", "best", "value", "front", "published")


class BestKnown(NamedTuple):
    """`value` holds for the runs on the problem `name` whose columns equal `conditions`. `place` is file and line."""

    place: str
    name: str
    conditions: dict[str, Any]
    value: float


def read_best_known(path: PathLike) -> list[BestKnown]:
    known = []
    with inside(path):
        for line, row in read_rows(Path(path)).items():
            if row.keys() & VALUE_COLUMNS:
                with inside(f"line {line}"):
                    known.append(_known(f"{path}: line {line}", row))
        if not known:
            raise InputError(f"There is no value. Name its column one of {', '.join(VALUE_COLUMNS)}.")
    return known


def _known(place: str, row: Row) -> BestKnown:
    name = next((row[column] for column in NAME_COLUMNS if column in row), None)
    if name is None:
        raise InputError(f"the row names no problem. Name its column one of {', '.join(NAME_COLUMNS)}.")
    conditions = {option_label(key): value for key, value in flags_of(row).items()}
    conditions |= {key: row[key] for key in ("experiment", "setting") if key in row}
    if "objectives" in row:
        conditions["objective"] = row["objectives"].split(",")[0].strip()
    column = next(column for column in VALUE_COLUMNS if column in row)
    # A front is written as points such as "47:6 52:5". Its value is the lowest first number, here 47.
    firsts = [point.partition(":")[0] for point in row[column].split()] if ":" in row[column] else [row[column]]
    return BestKnown(place, name, conditions, min(number_in(column, text) for text in firsts))


def known_values(known: list[BestKnown], runs: pd.DataFrame) -> np.ndarray:
    """The value for each run, or NaN. Of the rows that fit a run, the one with the most conditions counts."""
    by_name = defaultdict(list)
    for row in known:
        for name in {row.name, PurePath(row.name.replace("\\", "/")).stem}:
            by_name[name].append(row)
    values = np.full(len(runs), np.nan)
    first_run: dict[str, dict[str, Any]] = {}
    for i, run in enumerate(runs.to_dict("records")):
        rows = by_name[run["problem"]] or by_name[run["source"]]
        fitting = [row for row in rows if row.conditions.items() <= run.items()]
        if not fitting:
            continue
        row = max(fitting, key=lambda each: len(each.conditions))
        for other in fitting:
            if len(other.conditions) == len(row.conditions) and other.value != row.value:
                raise InputError(f"{row.place} and {other.place} give different values for {_named(run)}.")
        first = first_run.setdefault(row.place, run)
        if (first["instance"], first["objective"]) != (run["instance"], run["objective"]):
            raise InputError(
                f"{row.place} fits two different problems, {_named(first)} and {_named(run)}. "
                "Add a column setting, flags or objectives that tells them apart."
            )
        values[i] = row.value
    if len(missing := np.flatnonzero(np.isnan(values))):
        example = _named(runs.iloc[missing[0]].to_dict())
        logging.getLogger("hrcjax").warning(
            f"No best-known value, and so no RPD, for {counted(len(missing), 'run')}, such as on {example}."
        )
    return values


def _named(run: dict[str, Any]) -> str:
    return shown(", ".join(filter(None, (run["problem"], run["setting"]))))
