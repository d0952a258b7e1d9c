from collections.abc import Iterator, Sequence
from typing import Any

from hrcjax.formats.rules.rule import Cells, Groups, Rule, task_groups
from hrcjax.formats.tables.common.quoting import as_list
from hrcjax.formats.tables.rows.ids import TaskIds
from hrcjax.formats.tables.values.forms import Book, Record, plain_text


def _read(book: Book, ids: TaskIds, records: list[Record]) -> list[Any]:
    groups: dict[str | None, list[tuple[str, ...]]] = {}
    for record, branch in zip(records, task_groups(book, ids, records), strict=True):
        groups.setdefault(record.need("group", plain_text), []).append(branch)
    return [tuple(group) for group in groups.values()]


def _rows(groups: Sequence[Sequence[Sequence[str]]]) -> Iterator[Cells]:
    return ((as_list(branch), number) for number, group in enumerate(groups, 1) for branch in group)


RULE = Rule(
    guide={
        "Rules": [
            "alternatives: each row is a branch. Of the rows with the same group, exactly one is done.",
            "A group may lie inside a branch of another, which then lists its tasks too.",
        ]
    },
    groups=Groups("alternatives", _read, _rows),
)
