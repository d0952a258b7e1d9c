"""Repair lists of tasks that overflow into the next columns, as `3,4` does in a CSV file without quotes."""

import re
from collections import Counter
from collections.abc import Sequence

from hrcjax.formats.tables.columns.columns import TaskColumns
from hrcjax.formats.tables.common.cell_kinds import may_be_time, says_none
from hrcjax.formats.tables.common.context import Remarks
from hrcjax.formats.tables.common.sheet import Row, letters
from hrcjax.formats.tables.common.vocabulary import meanings_of
from hrcjax.formats.tables.rows.ids import TaskIds

# What pandas and spreadsheets write above a column that had no header.
_NO_HEADER = re.compile(r"(unnamed:|column|spalte|colonne|columna|field) ?\d+", re.IGNORECASE)


def mend_overflows(columns: TaskColumns, rows: Sequence[Row], ids: TaskIds, remarks: Remarks) -> list[Row]:
    """The rows, with each list in one cell, and the cells after it back under their headers."""
    if not columns.links or not columns.header.texts:
        return list(rows)
    lists = _ListRepair(columns, ids)
    mended = lists.repair_long_rows(rows)
    for column in columns.links:
        mended = lists.join_next_columns(mended, column, is_proven=mended != list(rows))
    if changed := [row.number for row, old in zip(mended, rows, strict=True) if row != old]:
        place = columns.sheet.place(changed[0])
        remarks.warn(f"{place}: a list of tasks continues in the next columns, and is read whole.")
    return mended


def _joined(row: Row, column: int, others: Sequence[int]) -> str:
    return "; ".join(row.text(each) for each in (column, *others))


class _ListRepair:
    def __init__(self, columns: TaskColumns, ids: TaskIds) -> None:
        self._sheet, self._columns, self._ids = columns.sheet, columns, ids
        self._id, self._links = columns.id, columns.links

    def _names_tasks(self, row: Row, column: int) -> bool:
        return bool(self._ids.try_parse_list(row.at(column)))

    def repair_long_rows(self, rows: Sequence[Row]) -> list[Row]:
        """Repair the rows that are too long, because a list has pushed their other cells to the right."""
        unlinked = [row for row in rows if row.at(self._id) and not self._names_tasks(row, self._links[0])]
        width = max([_commonest([row.width for row in unlinked]), *(row.width for row in self._columns.header_rows)])
        last = max(_commonest([max(row.cells) for row in unlinked]), *self._columns.header.texts)
        return [self._repair_long_row(row, max(row.width - width, max(row.cells) - last)) for row in rows]

    def _repair_long_row(self, row: Row, excess: int) -> Row:
        if excess <= 0:
            return row
        readings = {}
        for column in self._links:
            run = range(column, column + excess + 1)
            if all(self._names_tasks(row, each) for each in run):
                cells = {c if c < column else c - excess: v for c, v in row.cells.items() if c not in run}
                pulled = Row(row.number, cells | {column: _joined(row, column, run[1:])})
                if self._columns.has_time(pulled):
                    readings[self._columns.headings[column].role] = column, pulled
        if len(readings) > 1:
            labels = " or ".join(self._columns.label(column) for column, _ in readings.values())
            cause = f"the row has more cells than the header, which could belong to {labels}. Put lists in quotes."
            self._sheet.fault(row.number, None, cause)
        # Repair the row only if the next column has a header. Otherwise no cell was pushed out of its column.
        return next((pulled for c, pulled in readings.values() if c + 1 in self._columns.header.texts), row)

    def join_next_columns(self, rows: list[Row], column: int, is_proven: bool) -> list[Row]:
        """Repair rows of the usual length, in which the list in `column` continues in the unused columns after it.

        `is_proven` means that other rows have already shown that lists overflow in this table.
        """
        unused, beside = set(self._columns.unused), column + 1
        running = {index for index, row in enumerate(rows) if self._names_tasks(row, column)}
        rows, places = list(rows), {row.text(self._id): row.number for row in rows}
        way = 1 if self._columns.headings[column].role == "after" else -1
        while beside in unused:
            named = {i: tasks for i, row in enumerate(rows) if (tasks := self._ids.try_parse_list(row.at(beside)))}
            # Station numbers or counts look like ids too. But they occur in rows without a list, or break the order.
            if not named or not named.keys() <= running:
                break
            in_order = all(way * (rows[i].number - places.get(t, 0)) > 0 for i, tasks in named.items() for t in tasks)
            own = [row.at(beside) for i, row in enumerate(rows) if i not in named and not says_none(row.at(beside))]
            if any(map(may_be_time, own)) or not (in_order or is_proven):
                break
            is_proven = is_proven or bool(_NO_HEADER.fullmatch(self._columns.header.texts[beside]))
            if not is_proven and not any(len(str(value)) > max(map(len, places)) for value in own):
                if "other" not in meanings_of(self._columns.header.texts[beside]):
                    self._report_ambiguity(rows[min(named)], column, beside)
                break
            for index in named:
                row = rows[index]
                cells = {c: value for c, value in row.cells.items() if c != beside}
                rows[index] = Row(row.number, cells | {column: _joined(row, column, [beside])})
            running, beside, is_proven = set(named), beside + 1, True
        return rows

    def _report_ambiguity(self, row: Row, column: int, beside: int) -> None:
        columns, role = self._columns, self._columns.headings[column].role
        cause = f"could be more of the list in column {letters(column)}, or belong to {columns.label(beside)}."
        first, second = f"{columns.flag(role, column)} {columns.flag(role, beside)}", columns.flag("ignore", beside)
        advice = f"Give {first} for the first, or {second} for the second."
        self._sheet.fault(row.number, beside, f"{row.text(beside)} {cause} {advice}")


def _commonest(numbers: Sequence[int]) -> int:
    counts = Counter(numbers)
    return min(counts, key=lambda number: (-counts[number], number), default=0)
