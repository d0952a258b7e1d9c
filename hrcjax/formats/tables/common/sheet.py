"""Cells in rows, whether they came from a workbook or from text."""

import json
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property, partial
from itertools import islice
from typing import NamedTuple, TypeVar

from hrcjax.errors import InputError

T = TypeVar("T")

HEAD_ROWS = 60
QUOTED = r'"(?:[^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*"'


class Number(NamedTuple):
    """A numeric cell, with the unit and the zeros that its format shows. Those matter in an id such as 010 or 1.10."""

    value: float
    text: str
    unit: str | None = None


class Clock(NamedTuple):
    """A cell in a clock format. One that hides its seconds shows 1:30 for an hour and a half."""

    seconds: float
    hides_seconds: bool


class Broken(NamedTuple):
    """A cell without a value, such as a failed formula. It is a fault only where its value is needed."""

    cause: str


# Text is stripped, and a blank cell is "".
Value = str | Number | Clock | date | Broken


class Row(NamedTuple):
    """A row that is not blank: its number as the user sees it, and its filled cells by column, counted from 0.

    In a text file, `width` counts its blank cells too.
    """

    number: int
    cells: dict[int, Value]
    width: int = 0

    def at(self, column: int | None) -> Value:
        return "" if column is None else self.cells.get(column, "")

    def text(self, column: int | None) -> str:
        return text_of(self.at(column))


def text_of(value: Value) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, Number):
        return value.text
    if isinstance(value, Clock):
        minutes, seconds = divmod(value.seconds, 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}" + ("" if value.hides_seconds else f":{seconds:02g}")
    return "#" if isinstance(value, Broken) else value.isoformat()


def unquoted(text: str) -> str:
    """Text in double quotes is a JSON string: the way to write what a cell or a list could not hold as it is."""
    return json.loads(text) if text.startswith('"') and re.fullmatch(QUOTED, text) else text


def letters(column: int) -> str:
    """A, B, ..., Z, AA, as a spreadsheet names its columns."""
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


@dataclass(eq=False)
class Sheet:
    """Rows that are read only when asked for, and the faults found in them. The one sheet of a CSV has no name."""

    name: str
    rows: Callable[[], Iterator[Row]]
    is_hidden: bool = False
    is_part: bool = False
    _faults: set[tuple[int, int, str]] = field(default_factory=set)

    @cached_property
    def head(self) -> list[Row]:
        """The first rows, among which a header is looked for."""
        return list(islice(self.rows(), HEAD_ROWS))

    def rows_below(self, number: int) -> Iterator[Row]:
        return (row for row in self.rows() if row.number > number)

    def part(self, rows: Sequence[Row]) -> "Sheet":
        """Some of the cells, as a sheet whose faults are this one's."""
        return replace(self, rows=partial(iter, rows), is_part=True)

    def place(self, row: int, column: int | None = None) -> str:
        sheet = f"sheet {self.name!r}, " if self.name else ""
        return f"{sheet}row {row}" + ("" if column is None else f", column {letters(column)}")

    def fault(self, row: int, column: int | None, cause: str) -> None:
        self._faults.add((row, column or 0, f"{self.place(row, column)}: {cause}"))

    def faults(self) -> list[str]:
        return [text for _, _, text in sorted(self._faults)]

    def parse(self, row: Row, column: int | None, parser: Callable[[Value], T]) -> T | None:
        """What `parser` makes of a cell. If it refuses, the fault is noted with its place, and the answer is None."""
        value = row.at(column)
        try:
            if isinstance(value, Broken):
                raise InputError(value.cause)
            return parser(value)
        except InputError as error:
            for cause in str(error).split("\n"):
                self.fault(row.number, column, cause)
            return None
