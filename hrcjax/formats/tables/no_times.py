"""What looks like a time study and is none: a blank form, a bare list of times, and marks in place of times."""

import logging
from collections.abc import Sequence

from hrcjax.errors import InputError
from hrcjax.formats.benchmarks import BARE_LIST
from hrcjax.formats.tables.columns.columns import Columns
from hrcjax.formats.tables.common.cell_kinds import is_mark, is_yes
from hrcjax.formats.tables.common.context import TableOptions
from hrcjax.formats.tables.common.headings import TIME_ROLES
from hrcjax.formats.tables.common.sheet import Row, Sheet
from hrcjax.formats.tables.common.vocabulary import meanings_of
from hrcjax.formats.tables.values.numbers import is_blank_or_zero, may_be_time
from hrcjax.shell import quoted

log = logging.getLogger("hrcjax")

_FEWEST_TO_TELL = 3


def check_not_bare_list(sheet: Sheet, options: TableOptions) -> None:
    """One column or one row of numbers, perhaps with a label."""
    cells = [value for row in sheet.head for value in row.cells.values()]
    # A decimal comma makes two cells of one.
    is_column = len(sheet.head[0].cells) == 1 and all(len(row.cells) <= 1 + (not sheet.name) for row in sheet.head)
    is_list = len(cells) > 1 and (is_column or len(sheet.head) == 1) and all(map(may_be_time, cells[1:]))
    if is_list and not options.columns:
        raise InputError(f"{sheet.place(sheet.head[0].number)}: this is {BARE_LIST}")


def check_not_blank_form(sheet: Sheet, columns: Columns, rows: Sequence[Row]) -> None:
    times = columns.of(*TIME_ROLES)
    if all(is_blank_or_zero(row.at(column)) for row in rows for column in times):
        raise InputError(
            f"{sheet.place(max(columns.header.row, 1))}: this is a blank form: no task has a time under "
            f"{columns.label(times[0])}. Fill it in, or name another column with --column {quoted('human=HEADER')}."
        )


def check_not_marks(sheet: Sheet, columns: Columns, rows: Sequence[Row]) -> None:
    """A column "Cobot" of ones and zeros says which tasks a robot could do, and not how fast."""
    times = columns.of(*TIME_ROLES)
    if len(rows) < _FEWEST_TO_TELL:
        return
    for column in set(times) - columns.flagged - set(columns.readings):
        heading, cells = columns.headings[column], [row.at(column) for row in rows]
        says_time = heading.unit or "time" in meanings_of(columns.header.texts[column])
        are_unit_times = len(times) == 1 and all(map(is_yes, cells))
        if not are_unit_times and all(map(is_mark, cells)) and any(map(is_yes, cells)):
            role = heading.spelt
            doubt = (
                f"the 1 under {columns.label(column)} could mean yes, or be a time. Give "
                f"{columns.flag('ignore', column)} for the first, or {columns.flag(role, column)} for the second."
            )
            if says_time:
                log.warning("%s: %s It is read as a time.", sheet.place(columns.header.row, column), doubt)
            else:
                sheet.fault(columns.header.row, column, doubt)
