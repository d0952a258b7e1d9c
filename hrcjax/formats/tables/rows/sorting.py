"""A table with a row for each link, in which a task has as many rows as links."""

from collections.abc import Sequence

from hrcjax.formats.tables.columns.columns import Columns
from hrcjax.formats.tables.common.headings import LINK_ROLES, TIME_ROLES
from hrcjax.formats.tables.common.sheet import Row, Value
from hrcjax.formats.tables.rows.ids import loose


def without_repeats(columns: Columns, rows: Sequence[Row]) -> tuple[list[Row], dict[int, list[Row]]]:
    """The first row of each task, and the further rows by the number of the first.

    A further row adds a link, and repeats the task's other cells or leaves them blank. Any other row with the same
    id stays, to be refused.
    """
    id_column, links, times = columns.id, columns.of(*LINK_ROLES), columns.of(*TIME_ROLES)
    own = [column for column, heading in columns.headings.items() if heading.role not in (*LINK_ROLES, "ignore")]
    kept: list[Row] = []
    first_rows: dict[str, Row] = {}
    further: dict[int, list[Row]] = {}
    latest = None
    for row in rows:
        task = row.text(id_column)
        first = first_rows.get(task) if task else latest
        if (
            first
            and any(row.at(column) and row.at(column) != first.at(column) for column in links)
            and all(not row.at(column) or _is_same(row.at(column), first.at(column)) for column in own)
            and (task or not any(row.at(column) for column in times))
        ):
            further.setdefault(first.number, []).append(row)
            latest = first
        else:
            kept.append(row)
            latest = first_rows.setdefault(task, row) if task else None
    return kept, further


def _is_same(a: Value, b: Value) -> bool:
    """Text that was typed twice may differ in its blanks and its case."""
    return a == b or (isinstance(a, str) and isinstance(b, str) and loose(a) == loose(b))
