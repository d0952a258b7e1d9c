"""Where a sheet's header is: under titles, and perhaps spread over two rows."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from hrcjax.formats.tables.common.cell_kinds import matrix_columns
from hrcjax.formats.tables.common.context import TableOptions
from hrcjax.formats.tables.common.headings import TIME_ROLES, Heading, heading_of, time_heading
from hrcjax.formats.tables.common.sheet import Row, Sheet, letters
from hrcjax.rules.variants.formats import variant_named

_MOST_COLUMNS = 1_000


class Header(NamedTuple):
    """`row` is the header's last row. `score` counts its roles, the headers fully understood, and their units."""

    row: int
    texts: dict[int, str]
    roles: frozenset[str] = frozenset()
    score: tuple[int, int, int] = (0, 0, 0)

    @property
    def has_times(self) -> bool:
        return bool(self.roles & {*TIME_ROLES, "total"})

    @property
    def is_of_tasks(self) -> bool:
        return self.has_times and bool(self.roles & {"id", "name", "task"})

    def columns_named(self, name: str) -> list[int]:
        return [column for column, text in self.texts.items() if text.casefold() == " ".join(name.split()).casefold()]


def column_lettered(name: str) -> int | None:
    return next((c for c in range(_MOST_COLUMNS) if letters(c) == name), None) if name.isupper() else None


def find_header(sheet: Sheet, options: TableOptions) -> Header:
    """The row, or pair of rows, that names the most roles."""
    head = sheet.head
    matrix = {row.number: matrix_columns(row, head[index + 1 :]) for index, row in enumerate(head)}
    texts = {row.number: _without(_texts(row), matrix[row.number]) for row in head}
    candidates: dict[tuple[int, ...], Header] = {
        (number,): _scored(number, own, options) for number, own in texts.items()
    }
    for upper, lower in pairwise(texts):
        if lower != upper + 1:
            continue
        above = _without(texts[upper], matrix[lower])
        is_numbered = _numbers_columns(above, texts[lower])
        if is_numbered or not any(map(_opens_with_digit, texts[lower].values())):
            candidates[upper, lower] = _scored(lower, _joined(above, texts[lower], options.variants), options)
            # The upper row alone would take the first of these columns for all.
            if is_numbered or matrix[lower] or _names_variants(above, texts[lower], options.variants):
                del candidates[upper,]
    best = max(candidates.values(), key=lambda each: (each.is_of_tasks, each.score), default=Header(0, {}))
    return best if best.is_of_tasks else _above_first_time(sheet, options) or best


def _without(texts: dict[int, str], columns: set[int]) -> dict[int, str]:
    return {column: text for column, text in texts.items() if column not in columns}


def _numbers_columns(upper: dict[int, str], lower: dict[int, str]) -> bool:
    """Whether the lower row counts 1, 2, 3 under one cell of the upper, as for stopwatch readings."""
    numbered = [column for column, text in lower.items() if _opens_with_digit(text)]
    return (
        len(numbered) > 1
        and numbered[0] in upper
        and all(lower[column] == str(column - numbered[0] + 1) for column in numbered)
        and all(upper.get(column) in (None, upper[numbered[0]]) for column in numbered)
    )


def _names_variants(upper: dict[int, str], lower: dict[int, str], variants: Sequence[str]) -> bool:
    named = {variant_named(text, variants) for text in lower.values()}
    return len(variants) > 1 and named >= set(variants) and any(map(time_heading, upper.values()))


def _opens_with_digit(text: str) -> bool:
    return bool(re.match(r"\d", text))


def _texts(row: Row) -> dict[int, str]:
    return {column: " ".join(row.text(column).split()) for column in row.cells if column < _MOST_COLUMNS}


def _scored(row: int, texts: dict[int, str], options: TableOptions) -> Header:
    headings = [heading for text in texts.values() if (heading := _heading_for_score(text, options))]
    flagged = [re.split("[:@]", role)[0] for role, name in options.columns if Header(row, texts).columns_named(name)]
    roles = frozenset(flagged).union(heading.role for heading in headings)
    exact = [heading for heading in headings if heading.is_exact]
    return Header(row, texts, roles, (len(roles), len(exact) + len(flagged), sum(bool(each.unit) for each in exact)))


def _heading_for_score(text: str, options: TableOptions) -> Heading | None:
    """A variant's name is no unknown word."""
    return ("@" in text and options.variants and time_heading(text.partition("@")[0].strip())) or heading_of(text)


def _joined(upper: dict[int, str], lower: dict[int, str], variants: Sequence[str]) -> dict[int, str]:
    """One header from two rows. A merged cell has its text in its first column only, and spans those to its right."""
    texts, spanning = dict(upper), ""
    for column in sorted(upper | lower):
        spanning = upper.get(column, spanning) if column in lower else ""
        if column in lower and variant_named(lower[column], variants):
            texts[column] = f"{spanning}@{lower[column]}" if time_heading(spanning) else lower[column]
        elif column in lower and lower[column] != upper.get(column):
            options = [f"{spanning} {lower[column]}".strip(), f"{lower[column]} {spanning}".strip(), lower[column]]
            understood = [(heading, text) for text in options if (heading := heading_of(text)) and heading.is_exact]
            fallback = options[0] if column in upper or lower[column].isdigit() else lower[column]
            texts[column] = max(understood, key=lambda each: bool(each[0].unit))[1] if understood else fallback
    return texts


def _above_first_time(sheet: Sheet, options: TableOptions) -> Header | None:
    """Where --column gives the times by letter, the table needs no header that can be understood."""
    timed = [column_lettered(name) for role, name in options.columns if re.split("[:@]", role)[0] in TIME_ROLES]
    above = Header(0, {})
    for row in sheet.head:
        if any(_opens_with_digit(row.text(column)) for column in timed):
            return above._replace(roles=frozenset({"id", "human"}))
        above = Header(row.number, _texts(row))
    return None
