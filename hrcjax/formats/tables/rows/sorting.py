"""Sort the rows below the header into tasks, groups, other tables and rows to skip."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from hrcjax.formats.tables.columns.columns import TaskColumns
from hrcjax.formats.tables.common.cell_kinds import says_none
from hrcjax.formats.tables.common.context import TableContext
from hrcjax.formats.tables.common.headings import LINK_ROLES
from hrcjax.formats.tables.common.sheet import Row, Sheet, Value, text_of
from hrcjax.formats.tables.common.vocabulary import loose_key
from hrcjax.formats.tables.rows.groups import RowGroup, find_groups
from hrcjax.formats.tables.rows.id_pairs import has_arrow, pairs_in
from hrcjax.formats.tables.rows.ids import TaskIds
from hrcjax.formats.tables.rows.other_tables import split_tables
from hrcjax.formats.tables.rows.overflowing_lists import mend_overflows
from hrcjax.formats.tables.rows.totals_and_notes import RowSorter


class SortedRows(NamedTuple):
    """The rows by kind. `further` maps the number of a task's first row to later rows that only add links to it.

    `other_parts` are the places on the sheet that may hold links: other tables, and the unused columns.
    """

    columns: TaskColumns
    tasks: list[Row]
    skipped: list[Row]
    has_odd_last_id: bool
    groups: Sequence[RowGroup] = ()
    further: Mapping[int, list[Row]] = {}
    other_tables: Sequence[list[Row]] = ()
    other_parts: Sequence[Sheet] = ()

    @property
    def group_rows(self) -> list[Row]:
        return sorted((group.row for group in self.groups), key=lambda row: row.number)


def sort_rows(columns: TaskColumns, body: list[Row], context: TableContext) -> SortedRows:
    if context.is_template:
        return _tasks_and_skipped(columns, body, context)
    body, other_tables = split_tables(columns, body)
    labels = (row.at(columns.id) for row in body if columns.id in row.cells)
    ids = TaskIds({text_of(label): label for label in labels}, {}, context.options.dash or "list")
    pairs = [column for column in columns.links if _holds_pairs(columns, column, body, ids)]
    columns = TaskColumns(columns, {c: heading for c, heading in columns.headings.items() if c not in pairs})
    body = mend_overflows(columns, body, ids, context.remarks)
    parts = [*other_tables, *([] if columns.links else _unused_columns(columns, body, ids))]
    body, further = _without_repeats(columns, body)
    groups = find_groups(columns, body, context)
    grouping = {group.row.number for group in groups}
    return _tasks_and_skipped(columns, [row for row in body if row.number not in grouping], context)._replace(
        groups=groups, further=further, other_tables=other_tables, other_parts=list(map(columns.sheet.part, parts))
    )


def _tasks_and_skipped(columns: TaskColumns, body: Sequence[Row], context: TableContext) -> SortedRows:
    sorter = RowSorter(body, columns, context)
    tasks, skipped = sorter.split()
    last_id = tasks[-1].text(columns.id) if tasks else ""
    return SortedRows(columns, tasks, skipped, bool(last_id) and not sorter.is_like_an_id(last_id))


def _holds_pairs(columns: TaskColumns, column: int, body: Sequence[Row], ids: TaskIds) -> bool:
    """Whether a column holds pairs such as `A -> B`. A predecessor list has no arrows, and never names its own task."""
    rows = [row for row in body if column not in columns.flagged and not says_none(row.at(column))]
    return all(pairs_in(row.at(column), ids) for row in rows) and any(
        has_arrow(row.at(column)) or row.text(columns.id) in pairs_in(row.at(column), ids)[0] for row in rows
    )


def _unused_columns(columns: TaskColumns, body: Sequence[Row], ids: TaskIds) -> list[list[Row]]:
    """The unused columns as one table, if any is filled. A matrix among them also needs the column of ids."""
    rows = [*columns.header_rows, *body]
    side = (
        {columns.id}
        if sum(bool(ids.try_parse_list(cell)) for row in rows[:1] for cell in row.cells.values()) > 1
        else ()
    )
    used = columns.headings.keys() - side
    beside = (Row(row.number, {c: cell for c, cell in row.cells.items() if c not in used}) for row in rows)
    return [filled] if (filled := [row for row in beside if row.cells]) else []


def _without_repeats(columns: TaskColumns, rows: Sequence[Row]) -> tuple[list[Row], dict[int, list[Row]]]:
    """For a table with one row for each link: each task's first row, and a map from its number to the further rows.

    A further row adds a link, and repeats the task's other cells or leaves them blank. Any other row with the same
    id stays, and is refused later.
    """
    own = [column for column, heading in columns.headings.items() if heading.role not in (*LINK_ROLES, "ignore")]
    kept: list[Row] = []
    first_rows: dict[str, Row] = {}
    further: dict[int, list[Row]] = {}
    latest = None
    for row in rows:
        task = row.text(columns.id)
        first = first_rows.get(task) if task else latest
        if (
            first
            and any(row.at(column) and row.at(column) != first.at(column) for column in columns.links)
            and all(not row.at(column) or _is_same(row.at(column), first.at(column)) for column in own)
            and (task or not any(row.at(column) for column in columns.times))
        ):
            further.setdefault(first.number, []).append(row)
            latest = first
        else:
            kept.append(row)
            latest = first_rows.setdefault(task, row) if task else None
    return kept, further


def _is_same(a: Value, b: Value) -> bool:
    """Text that was typed twice may differ in its spaces and its case."""
    return a == b or (isinstance(a, str) and isinstance(b, str) and loose_key(a) == loose_key(b))
