"""Alternatives on the sheet Rules: one row for each branch."""

from collections.abc import Iterator, Sequence

from hrcjax.formats.tables.common.quoting import as_list, plain_text
from hrcjax.formats.tables.hooks import GroupRows, RowValues, TableHooks, task_groups
from hrcjax.formats.tables.rows.ids import TaskIds
from hrcjax.formats.tables.values.forms import FormRow, FormSheets


def _read(book: FormSheets, ids: TaskIds, rows: Sequence[FormRow]) -> Iterator[object]:
    groups: dict[str | None, list[tuple[str, ...]]] = {}
    for row, branch in zip(rows, task_groups(book, ids, rows), strict=True):
        groups.setdefault(row.need("group", plain_text), []).append(branch)
    return map(tuple, groups.values())


def _rows(groups: Sequence[Sequence[Sequence[str]]]) -> Iterator[RowValues]:
    return ((as_list(branch), number) for number, group in enumerate(groups, 1) for branch in group)


_GUIDE = [
    "alternatives: each row is a branch. Of the rows with the same group, exactly one is done.",
    "A group may lie inside a branch of another, which then lists its tasks too.",
]
HOOKS = TableHooks(groups=[GroupRows("alternatives", _read, _rows)], guide={"Rules": _GUIDE})
