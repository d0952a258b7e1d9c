"""The columns that the plant rules have in a task table. One that is not understood is left out, unless needed."""

import logging
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeVar

from hrcjax.errors import InputError
from hrcjax.formats.tables.common.context import TableOptions
from hrcjax.formats.tables.common.headings import Heading
from hrcjax.formats.tables.common.rule_roles import plant_role
from hrcjax.formats.tables.common.sheet import Broken, Row, Sheet, Value
from hrcjax.formats.tables.rows.tasks import TaskTable
from hrcjax.formats.tables.values.numbers import Numbers
from hrcjax.model.faults import inside

log = logging.getLogger("hrcjax")

T = TypeVar("T")


@dataclass(frozen=True)
class ColumnCells:
    """One column, by task. `is_flagged` means that --column gave it its role."""

    sheet: Sheet
    rows: Mapping[str, Row]
    column: int
    header_row: int
    numbers: Numbers
    options: TableOptions
    is_template: bool
    is_flagged: bool

    @property
    def is_vouched_for(self) -> bool:
        return self.is_template or self.is_flagged

    def parsed(self, parser: Callable[[Value], T]) -> dict[str, T]:
        """What `parser` makes of each cell that is not blank. The first that it refuses ends the reading."""
        values = {}
        for task, row in self.rows.items():
            with inside(self.sheet.place(row.number, self.column)):
                if isinstance(value := row.at(self.column), Broken):
                    raise InputError(value.cause)
                if value:
                    values[task] = parser(value)
        return values

    def fault(self, cause: str) -> InputError:
        """Of the column as a whole."""
        return InputError(f"{self.sheet.place(max(self.header_row, 1), self.column)}: {cause}")


class RuleColumns:
    """Finds a rule's column among those that the table's tasks, times and links left over."""

    def __init__(self, table: TaskTable, numbers: Numbers, options: TableOptions, is_template: bool) -> None:
        self.table, self._numbers, self.options, self.is_template = table, numbers, options, is_template
        self.faults: list[str] = []

    def cells(self, column: int) -> ColumnCells:
        table = self.table
        place = table.sheet, table.rows, column, table.columns.header.row
        return ColumnCells(*place, self._numbers, self.options, self.is_template, column in table.columns.flagged)

    def candidates(self, role: str) -> list[int]:
        columns, rows = self.table.columns, self.table.task_rows
        headed = (column for column in columns.unused if plant_role(columns.header.texts[column]) == role)
        found = columns.of(role) or list(headed)
        return [column for column in found if any(row.at(column) for row in rows)] or found[:1]

    def only(self, role: str, candidates: Sequence[int]) -> ColumnCells:
        columns, cells = self.table.columns, self.cells(candidates[0])
        if len(candidates) > 1:
            raise cells.fault(columns.either(role, candidates, role))
        return cells

    @contextmanager
    def reading(self, role: str, candidates: Sequence[int], is_needed: bool) -> Iterator[None]:
        """The columns get the role if the block reads them without a fault."""
        columns = self.table.columns
        try:
            yield
        except InputError as error:
            if is_needed or columns.flagged.intersection(candidates):
                self.faults.append(str(error))
            else:
                log.warning("Left out %s: %s", " and ".join(map(columns.label, candidates)), error)
        else:
            columns.headings |= dict.fromkeys(candidates, Heading(role))
