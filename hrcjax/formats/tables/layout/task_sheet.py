"""Choose the sheet that holds the task table."""

from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from hrcjax.errors import InputError
from hrcjax.formats.benchmarks import BARE_LIST
from hrcjax.formats.tables.common.cell_kinds import may_be_time
from hrcjax.formats.tables.common.context import TableOptions
from hrcjax.formats.tables.common.headings import Header
from hrcjax.formats.tables.common.sheet import Row, Sheet, visible
from hrcjax.formats.tables.layout.headers import upright
from hrcjax.model.faults import shown, suggestion
from hrcjax.model.problem import MAX_TASKS
from hrcjax.shell import quoted

_MOST_ROWS = 10 * MAX_TASKS  # leaves room for headings, subtotals and a row for each link


class TaskSheet(NamedTuple):
    """The sheet with the task table, its header, and the sheets that were not chosen."""

    sheet: Sheet
    header: Header
    others: list[Sheet]


def find_task_sheet(sheets: Sequence[Sheet], options: TableOptions) -> TaskSheet:
    candidates = visible(sheets) if options.sheet is None else _sheets_named(sheets, options.sheet)
    headers = dict(upright(sheet, options) for sheet in candidates if sheet.head)
    if not headers:
        hint = " Hidden sheets are read only with --sheet." * any(s.is_hidden for s in candidates or sheets)
        raise InputError(f"The table is empty.{hint}")
    tables = [sheet for sheet, header in headers.items() if header.is_of_tasks]
    if len(tables) > 1:
        names = " or ".join(repr(each.name) for each in tables)
        flags = " or ".join(f"--sheet {quoted(each.name)}" for each in tables)
        raise InputError(f"The tasks could be on sheet {names}. Choose with {flags}.")
    sheet = tables[0] if tables else max(headers, key=lambda each: (headers[each].has_times, headers[each].score))
    return TaskSheet(sheet, headers[sheet], [each for each in sheets if each.name != sheet.name])


def _sheets_named(sheets: Sequence[Sheet], name: str) -> list[Sheet]:
    if named := [sheet for sheet in sheets if sheet.name.strip().casefold() == name.strip().casefold()]:
        return named
    raise InputError(f"--sheet: no sheet of tasks is {shown(name)}. {suggestion(name, [s.name for s in sheets])}")


def table_body(found: TaskSheet, options: TableOptions) -> list[Row]:
    """The rows below the header."""
    sheet, header, _ = found
    body = list(islice(sheet.rows_below(header.row), _MOST_ROWS + 1))
    if len(body) > _MOST_ROWS:
        raise InputError(f"The table has over {_MOST_ROWS:,} rows, which is past the limit of {MAX_TASKS:,} tasks.")
    if _is_bare_list(sheet) and not options.columns:
        raise InputError(f"{sheet.place(sheet.head[0].number)}: this is {BARE_LIST}")
    if not body:
        raise InputError(f"{sheet.place(header.row)}: the table is empty below this header: it is a blank form.")
    return body


def _is_bare_list(sheet: Sheet) -> bool:
    """Whether the sheet is one column or one row of numbers, perhaps with a label."""
    cells = [value for row in sheet.head for value in row.cells.values()]
    # In a CSV file, a decimal comma splits a number into two cells.
    is_column = len(sheet.head[0].cells) == 1 and all(len(row.cells) <= 1 + (not sheet.name) for row in sheet.head)
    return len(cells) > 1 and (is_column or len(sheet.head) == 1) and all(map(may_be_time, cells[1:]))
