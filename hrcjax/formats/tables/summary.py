"""Tell the user how a table was read, so that a wrong guess does not pass unseen."""

import logging
import re
from collections.abc import Sequence

from hrcjax.formats.tables.common.headings import TIME_ROLES, heading_of
from hrcjax.formats.tables.common.sheet import Row
from hrcjax.formats.tables.rows.tasks import TaskTable
from hrcjax.formats.tables.values.numbers import is_nothing, may_be_time
from hrcjax.model.faults import shown
from hrcjax.model.problem import Problem

log = logging.getLogger("hrcjax")

_SETTING = re.compile(r"takt|number of (stations|robots|cobots)", re.IGNORECASE)
_MOST_ROWS_TOLD = 20


def tell_columns(table: TaskTable) -> None:
    columns = table.columns
    used = sorted((column, heading) for column, heading in columns.headings.items() if heading.role != "ignore")
    roles = [f"{h.spelt} = {columns.label(column)}" for column, h in used]
    source = f" from sheet {table.sheet.name!r}" if table.sheet.name else ""
    log.info("Read %d tasks%s with the columns %s.", len(table.rows), source, ", ".join(roles))
    if columns.readings:
        log.warning("The time is the mean of %s.", ", ".join(map(columns.label, columns.readings)))
    for column, heading in used:
        if heading.role in TIME_ROLES and not heading.is_exact:
            log.warning("%s is taken for the %s time. --column overrides that.", columns.label(column), heading.role)
    if columns.unused:
        log.info("Columns not used: %s. --column gives one a role.", ", ".join(map(columns.label, columns.unused)))
    for column in columns.unused:
        meant = heading_of(columns.header.texts[column])
        cells = [row.at(column) for row in table.task_rows if not is_nothing(row.at(column))]
        if meant and meant.role in ("robot", "both") and cells and not any(map(may_be_time, cells)):
            log.warning("%s holds no times, so it gives the robot no work.", columns.label(column))


def tell_rows(table: TaskTable) -> None:
    header = table.columns.header
    header_words = set(" ".join(header.texts.values()).split())
    above = [row for row in table.sheet.head if row.number < header.row]
    titles = [row for row in above if not all(set(row.text(column).split()) <= header_words for column in row.cells)]
    if skipped := [*titles, *table.skipped]:
        log.info("Rows skipped as titles, totals, notes or spares: %s.", _listed(skipped))
    if table.group_rows:
        log.warning("Rows read as groups or sums of the tasks under them: %s.", _listed(table.group_rows))
    if below := [row for rows in table.other_tables for row in rows]:
        log.warning("Rows below the end of the task table, which are no tasks: %s.", _listed(below))
    skipped += below
    if any(_SETTING.search(row.text(column)) for row in skipped for column in row.cells):
        log.warning("A takt or a number of stations or robots beside the table is not read. Flags give them.")
    for last in table.task_rows[-1:]:
        if last.at(table.columns.id) and not table.sorter.is_like_an_id(last.text(table.columns.id)):
            log.warning("%s is read as a task, though its id is unlike the others.", table.sheet.place(last.number))


def tell_size(problem: Problem) -> None:
    """The figures by which the owner of a table sees at a glance that it was misread."""
    firsts = [task.modes[0] for task in problem.tasks if task.modes]
    names = {variant.name for variant in problem.variants}
    total = sum(problem.duration(mode) for mode in firsts if not mode.times or mode.times.keys() == names)
    time = f"{round(total, 2) if problem.variants else total:.10g} {problem.line.time_unit or ''}".rstrip()
    which = " (each task's first time)" if any(len(task.modes) > 1 for task in problem.tasks) else ""
    which += ", on average over the variants" if problem.variants else ""
    links = sum(len(task.after) for task in problem.tasks)
    log.info("Tasks: %d. Total time: %s%s. Links: %d.", len(problem.tasks), time, which, links)


def _listed(rows: Sequence[Row]) -> str:
    told = ", ".join(f"{row.number} ({shown(row.text(min(row.cells)))})" for row in rows[:_MOST_ROWS_TOLD])
    return told + (f" and {len(rows) - _MOST_ROWS_TOLD} more" if len(rows) > _MOST_ROWS_TOLD else "")
