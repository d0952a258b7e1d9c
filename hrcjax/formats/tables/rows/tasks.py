"""A task table: one row for each task."""

import logging
import re
from collections.abc import Collection, Sequence
from datetime import date
from itertools import islice

from hrcjax.errors import InputError
from hrcjax.formats.tables.columns.choice import choose_columns, which_way
from hrcjax.formats.tables.columns.columns import Columns
from hrcjax.formats.tables.common.context import TableOptions
from hrcjax.formats.tables.common.headings import LINK_ROLES
from hrcjax.formats.tables.common.sheet import Number, Row, Sheet, Value, text_of, unquoted
from hrcjax.formats.tables.layout.headers import Header
from hrcjax.formats.tables.links.links import Link
from hrcjax.formats.tables.no_times import check_not_bare_list, check_not_blank_form, check_not_marks
from hrcjax.formats.tables.reading_report import witness
from hrcjax.formats.tables.rows.groups import Group, find_groups
from hrcjax.formats.tables.rows.id_pairs import has_arrow, pairs_in
from hrcjax.formats.tables.rows.ids import TaskIds, date_spelling, words_in_lists
from hrcjax.formats.tables.rows.other_tables import split_tables
from hrcjax.formats.tables.rows.overflowing_lists import gather_spills
from hrcjax.formats.tables.rows.sorting import without_repeats
from hrcjax.formats.tables.rows.totals_and_notes import RowSorter
from hrcjax.formats.tables.values.numbers import is_nothing, may_be_time
from hrcjax.model.faults import inside, refuse, shown
from hrcjax.model.problem import MAX_STATIONS, MAX_TASKS
from hrcjax.model.validate import size_faults

log = logging.getLogger("hrcjax")

_MOST_ROWS = 10 * MAX_TASKS  # leaves room for headings, subtotals and a row for each link


class TaskTable:
    """The rows of the tasks by id, and what their cells say about other tasks."""

    def __init__(
        self,
        sheet: Sheet,
        header: Header,
        options: TableOptions,
        timed_elsewhere: Collection[str],
        named_elsewhere: set[str],
        is_template: bool,
    ) -> None:
        body = list(islice(sheet.rows_below(header.row), _MOST_ROWS + 1))
        if len(body) > _MOST_ROWS:
            raise InputError(f"The table has over {_MOST_ROWS:,} rows, which is past the limit of {MAX_TASKS:,} tasks.")
        check_not_bare_list(sheet, options)
        if not body:
            raise InputError(f"{sheet.place(header.row)}: the table is empty below this header: it is a blank form.")
        self.sheet, self._dash = sheet, options.dash
        self.columns: Columns = choose_columns(sheet, header, body, options, named_elsewhere)
        self.other_tables: list[list[Row]] = []
        self.other_parts: list[Sheet] = []
        self._further_rows: dict[int, list[Row]] = {}
        groups: list[Group] = []
        if not is_template:
            body = self._untangled(body)
            groups = find_groups(sheet, self.columns, body, named_elsewhere)
        self.group_rows = sorted((group.row for group in groups), key=lambda row: row.number)
        grouping = {row.number for row in self.group_rows}
        body = [row for row in body if row.number not in grouping]
        self.sorter = RowSorter(body, self.columns, timed_elsewhere, named_elsewhere, is_template)
        self.task_rows, self.skipped = self.sorter.split()
        witness().task_rows = self.task_rows
        refuse(size_faults(len(self.task_rows)) if self.task_rows else ())
        if not is_template and not timed_elsewhere:
            check_not_blank_form(sheet, self.columns, self.task_rows)
            check_not_marks(sheet, self.columns, self.task_rows)
        self.rows = self._rows_by_id()
        names = {task: sheet.parse(row, self.columns.name, text_of) or "" for task, row in self.rows.items()}
        self.names = {task: unquoted(name) if is_template else name for task, name in names.items()}
        self._linked_rows = dict(self.rows)
        self.members = self._members(groups)
        linked = sorted(self._linked_rows.items(), key=lambda each: each[1].number)
        names = {task: row.text(self.columns.name) for task, row in linked} | self.names
        self.ids = TaskIds({task: row.at(self.columns.id) or task for task, row in linked}, names, options.dash)
        self._adopt_unheaded_links()

    def _untangled(self, body: list[Row]) -> list[Row]:
        """The table's own rows, one for each task or group, with each cell under its header."""
        sheet, columns = self.sheet, self.columns
        body, self.other_tables = split_tables(sheet, columns, body)
        labels = (row.at(columns.id) for row in body if columns.id in row.cells)
        ids = TaskIds({text_of(label): label for label in labels}, {}, self._dash or "list")
        self._release_pair_columns(body, ids)
        body = gather_spills(sheet, columns, body, ids)
        self.other_parts = [sheet.part(rows) for rows in self.other_tables]
        if not columns.of(*LINK_ROLES):
            top = [row for row in sheet.head if row.number == columns.header.row]
            self.other_parts += _parts_beside(sheet, columns, [*top, *body], ids)
        body, self._further_rows = without_repeats(columns, body)
        return body

    def _release_pair_columns(self, body: Sequence[Row], ids: TaskIds) -> None:
        """A column of pairs is no list of each row's links: those have no arrows, and never name the row's own task."""
        for column in set(self.columns.of(*LINK_ROLES)) - self.columns.flagged:
            rows = [row for row in body if not is_nothing(row.at(column))]
            if all(pairs_in(row.at(column), ids) for row in rows) and any(
                has_arrow(row.at(column)) or row.text(self.columns.id) in pairs_in(row.at(column), ids)[0]
                for row in rows
            ):
                del self.columns.headings[column]

    def _members(self, groups: Sequence[Group]) -> dict[str, list[str]]:
        """The tasks of each group, by the id or name that links may call it. The groups join the linked rows."""
        task_at = {row.number: task for task, row in self.rows.items()}
        members = {}
        for row, below in groups:
            label = row.text(self.columns.id) or row.text(self.columns.name)
            if not label or label in self._linked_rows:
                label = f"the group in row {row.number}"
            self._linked_rows[label] = row
            members[label] = [task_at[each.number] for each in below if each.number in task_at]
        return members

    def _rows_by_id(self) -> dict[str, Row]:
        column, spelling = self.columns.id, self._date_spelling()
        rows: dict[str, Row] = {}

        def id_of(value: Value) -> str:
            task = spelling.format(value) if isinstance(value, date) else unquoted(text_of(value))
            if not task:
                raise InputError("the task has no id.")
            if task in rows:
                is_decimal = isinstance(value, Number) and value.value % 1
                hint = f" If one was {task}0, format the column as text and retype it." if is_decimal else ""
                raise InputError(f"the id {shown(task)} is there twice: also in row {rows[task].number}.{hint}")
            return task

        for row in self.task_rows:
            if task := self.sheet.parse(row, column, id_of):
                rows[task] = row
        return rows

    def _date_spelling(self) -> str:
        cells = [row.at(self.columns.id) for row in self.task_rows]
        days = [cell for cell in cells if isinstance(cell, date)]
        if not days:
            return ""
        named = words_in_lists(row.at(column) for row in self.task_rows for column in self.columns.of(*LINK_ROLES))
        with inside(self.sheet.place(self.task_rows[cells.index(days[0])].number, self.columns.id)):
            spelling = date_spelling(days, named - set(map(text_of, cells)))
        log.warning("Some ids were turned into dates: the one of %s is read as %s.", days[0], spelling.format(days[0]))
        return spelling

    def _lists_tasks(self, column: int) -> bool:
        """Whether most of the column's filled cells name other tasks."""
        filled = [(task, row.at(column)) for task, row in self.rows.items() if not is_nothing(row.at(column))][:50]
        hits = 0
        for task, value in filled:
            try:
                hits += task not in self.ids.listed(value)
            except InputError:
                continue
        return hits > len(filled) / 2

    def _adopt_unheaded_links(self) -> None:
        """A list may run on into the columns to its right: under a merged header, or for want of quotes in a CSV."""
        headings, texts = self.columns.headings, self.columns.header.texts
        matrix = [column for row in self.sheet.head if row.number == self.columns.header.row for column in row.cells]
        last_headed = max((*texts, *matrix), default=0)
        for column in sorted({column for row in self.task_rows for column in row.cells} - {*texts, *headings}):
            first = next(row for row in self.task_rows if column in row.cells)
            left = headings.get(column - 1)
            if left and left.role in LINK_ROLES and self._lists_tasks(column):
                headings[column] = left
                log.warning(
                    "%s has no header, and is read as more of the list.", self.sheet.place(first.number, column)
                )
            elif not self.sheet.name and texts and column > last_headed and may_be_time(first.at(column)):
                cause = "the row has more cells than the header. Put lists and decimal commas in quotes, or head it."
                self.sheet.fault(first.number, column, cause)

    def links(self) -> list[Link]:
        links = []
        for column in self.columns.of(*LINK_ROLES):
            is_after = self.columns.headings[column].role == "after"
            for task, first in self._linked_rows.items():
                for row in (first, *self._further_rows.get(first.number, ())):
                    for other in self.sheet.parse(row, column, self.ids.listed) or ():
                        earlier, later = (other, task) if is_after else (task, other)
                        links.append(Link(earlier, later, self.sheet, row.number, column))
        return links

    def check_unlinked(self) -> None:
        """With no precedence found, a column that looks like it must not be passed over."""
        for column in self.columns.unused:
            has_first_task = any(row.text(column) == "0" or is_nothing(row.at(column)) for row in self.task_rows)
            if has_first_task and self._lists_tasks(column):
                self.sheet.fault(self.columns.header.row, column, which_way(self.columns, column))

    def groups(self, role: str) -> list[tuple[str, ...]]:
        """The pairs of a column such as "same station as", each once."""
        pairs = {
            frozenset((task, other)): (task, other)
            for column in self.columns.of(role)
            for task, row in self.rows.items()
            for other in self.sheet.parse(row, column, self.ids.listed) or ()
            if other != task
        }
        return list(pairs.values())

    def stations(self, row: Row) -> tuple[int, ...]:
        lists = (self.sheet.parse(row, column, _station_numbers) or () for column in self.columns.of("stations"))
        return tuple(dict.fromkeys(station for each in lists for station in each))


def _station_numbers(value: Value) -> list[int]:
    """A list such as `1; 3-5`."""
    text = re.sub(r"\s*(?:[-–]|\.\.)\s*", "-", text_of(value))
    if is_nothing(value) or text.lower() in ("any", "all"):
        return []
    stations: list[int] = []
    for item in re.findall(r"[^\s,;|/\[\]]+", text):
        match = re.fullmatch(r"(\d{1,4})(?:\.0)?(?:-(\d{1,4}))?", item)
        if not match or not 1 <= int(match[1]) <= int(match[2] or match[1]) <= MAX_STATIONS:
            raise InputError(f"{shown(text_of(value))} is no list of stations from 1 to {MAX_STATIONS:,}, like 1; 3-5.")
        stations += range(int(match[1]), int(match[2] or match[1]) + 1)
    return stations


def _parts_beside(sheet: Sheet, columns: Columns, rows: Sequence[Row], ids: TaskIds) -> list[Sheet]:
    """The unused columns, which may hold pairs. A matrix among them has the table's ids for its side."""
    side = {columns.id} if sum(bool(ids.named_in(cell)) for row in rows[:1] for cell in row.cells.values()) > 1 else ()
    used = columns.headings.keys() - side
    beside = (Row(row.number, {c: cell for c, cell in row.cells.items() if c not in used}) for row in rows)
    filled = [row for row in beside if row.cells]
    return [sheet.part(filled)] if filled else []
