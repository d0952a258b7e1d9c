"""The last guard: a total that the sheet states should be that of the tasks that were read."""

import logging
import math
from collections.abc import Sequence
from contextlib import suppress
from itertools import accumulate, takewhile

from hrcjax.errors import InputError
from hrcjax.formats.tables.common.headings import TIME_ROLES
from hrcjax.formats.tables.common.sheet import Row, Value
from hrcjax.formats.tables.common.vocabulary import CYCLE, MEANING, fold, words_of
from hrcjax.formats.tables.rows.tasks import TaskTable
from hrcjax.formats.tables.rows.totals_and_notes import SUM_TOLERANCE, is_summary
from hrcjax.formats.tables.values.numbers import Numbers, may_be_time

log = logging.getLogger("hrcjax")

_UNIT_STEPS = (1, 60, 1 / 60)  # a total is often given in minutes below times in seconds
_MOST_TOTALS = 200


def check_totals(table: TaskTable, numbers: Numbers) -> None:
    titles = [row for row in table.sheet.head if row.number < table.columns.header.row]
    below = [row for rows in table.other_tables for row in takewhile(_label, rows)]
    totals = [row for row in (*titles, *table.skipped, *below) if _label(row)][:_MOST_TOTALS]
    breaks = {row.number for row in (*table.skipped, *table.group_rows)}
    times = table.columns.of(*TIME_ROLES)
    for column in times if totals else ():
        rows = sorted((*table.task_rows, *table.skipped, *table.group_rows), key=lambda row: row.number)
        sums = list(accumulate(0 if row.number in breaks else _amount(row.at(column), numbers) for row in rows))
        stops = {row.number: so_far for row, so_far in zip(rows, sums, strict=True) if row.number in breaks}
        for row in totals:
            value = row.at(column) or (_lone_figure(row) if times == [column] else "")
            # A subtotal covers the tasks between itself and some other row that is no task.
            here = stops.get(row.number, 0)
            parts = [sums[-1], *(abs(here - other) for other in (0, sums[-1], *stops.values()))]
            if (stated := _amount(value, numbers)) and not _agrees(stated, parts):
                log.warning(
                    "%s gives a total of %g, but the times read in %s add up to %g. Check the rows skipped.",
                    *(table.sheet.place(row.number), stated, table.columns.label(column), sums[-1]),
                )


def _label(row: Row) -> list[str]:
    """The words with which the row calls itself a total, if it does."""
    for value in row.cells.values():
        words = [fold(word) for word in words_of(value[:80])] if isinstance(value, str) else []
        if any(MEANING.get(word) == "total" for word in words) and CYCLE.isdisjoint(words) and is_summary(str(value)):
            return words
    return []


def _lone_figure(row: Row) -> Value:
    """That of a row such as "Total time: 189", in whatever column."""
    figures = [value for value in row.cells.values() if may_be_time(value)]
    return figures[0] if len(figures) == 1 and "time" in map(MEANING.get, _label(row)) else ""


def _amount(value: Value, numbers: Numbers) -> float:
    with suppress(InputError):
        if time := numbers.time(value):
            return time.in_unit("s")
    return 0


def _agrees(stated: float, sums: Sequence[float]) -> bool:
    """Within the rounding of the stated figure."""
    rounding = 0.5 * 10.0 ** -len(f"{stated:f}".rstrip("0").partition(".")[2])
    return any(
        math.isclose(stated, each * step, rel_tol=SUM_TOLERANCE, abs_tol=rounding)
        for step in _UNIT_STEPS
        for each in (sums if step == 1 else sums[:1])
    )
