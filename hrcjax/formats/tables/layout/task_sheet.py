"""A table with a task to each column, turned upright."""

from functools import partial

from hrcjax.formats.tables.common.context import TableOptions
from hrcjax.formats.tables.common.headings import TIME_ROLES, heading_of
from hrcjax.formats.tables.common.sheet import HEAD_ROWS, Row, Sheet, Value
from hrcjax.formats.tables.layout.headers import Header, find_header
from hrcjax.formats.tables.values.numbers import may_be_time


class _TurnedSheet(Sheet):
    def place(self, row: int, column: int | None = None) -> str:
        """As the user sees it."""
        if column is None:
            return super().place(1, row - 1).replace("row 1, column", "column")
        return super().place(column + 1, row - 1)


def upright(sheet: Sheet, options: TableOptions) -> tuple[Sheet, Header]:
    """The sheet with a task to each row, and its header."""
    header = find_header(sheet, options)
    if len(sheet.head) == HEAD_ROWS:  # no table has that many headers
        return sheet, header
    columns: dict[int, dict[int, Value]] = {}
    for row in sheet.head:
        for column, value in row.cells.items():
            columns.setdefault(column, {})[row.number - 1] = value
    rows = [Row(column + 1, columns[column]) for column in sorted(columns)]
    turned = _TurnedSheet(sheet.name, partial(iter, rows), sheet.is_hidden)
    side = find_header(turned, options)
    # Ids such as H and T1 pass for headers of times, and so do the names of some tasks.
    is_turned = (
        side.score[0] > 1
        and _share_understood(side) > _share_understood(header)
        and _timed_rows(turned, side) > max(1, _timed_rows(sheet, header))
    )
    return (turned, side) if is_turned else (sheet, header)


def _share_understood(header: Header) -> float:
    return header.score[1] / max(len(header.texts), 1) if header.has_times else 0


def _timed_rows(sheet: Sheet, header: Header) -> int:
    timed = [c for c, text in header.texts.items() if (h := heading_of(text)) and h.role in (*TIME_ROLES, "total")]
    return sum(any(may_be_time(row.at(c)) for c in timed) for row in sheet.head if row.number > header.row)
