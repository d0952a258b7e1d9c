"""Find where the task table ends, and where other tables on its sheet begin.

The rows are split into blocks, mostly at blank rows. Each block either continues the task table or is another table.
A code is an id that has a digit or is one character, such as T12 or A. A link is a precedence relation.
"""

import re
from collections.abc import Sequence
from itertools import pairwise

from hrcjax.formats.tables.columns.columns import TaskColumns
from hrcjax.formats.tables.common.cell_kinds import (
    FEWEST_IN_MATRIX,
    is_mark,
    may_be_time,
    opens_like_a_total,
    says_none,
)
from hrcjax.formats.tables.common.headings import LABEL_ROLES, LINK_ROLES, TIME_ROLES, heading_of, role_of
from hrcjax.formats.tables.common.sheet import Row
from hrcjax.formats.tables.common.vocabulary import meanings_of
from hrcjax.formats.tables.rows.ids import natural_key


def split_tables(columns: TaskColumns, body: Sequence[Row]) -> tuple[list[Row], list[list[Row]]]:
    """The rows of the task table, and those of each other table."""
    table, others = _Table(columns), list[list[Row]]()
    has_ended = False
    for block in table.blocks(body):
        has_ended = bool(table.ids) and not table.continues_in(block) and (has_ended or table.is_other_table(block))
        if has_ended:
            table.check_not_tasks(block)
            others.append(block)
        else:
            table.add(block)
    return table.rows, others


def _shape(task: str) -> str:
    """The pattern of an id: T0 for T12, and A for any single letter."""
    return re.sub(r"\d+", "0", task) if len(task) > 1 or task.isdigit() else "A"


class _Table:
    """The task table as far as it has been read."""

    def __init__(self, columns: TaskColumns) -> None:
        self._columns, self._id, self._times = columns, columns.id, columns.times
        self.rows: list[Row] = []
        self.ids: set[str] = set()
        self._named: set[str] = set()
        self._last = ""
        self._code_count = 0  # how many of the ids are codes

    def add(self, block: Sequence[Row]) -> None:
        self.rows += block
        self._named |= self._columns.named_by(block)
        for row in block:
            if self._columns.has_time(row) and (task := row.text(self._id)) and not opens_like_a_total(task):
                self._code_count += task not in self.ids and _is_code(task)
                self.ids.add(task)
                self._last = task

    def blocks(self, body: Sequence[Row]) -> list[list[Row]]:
        """Start a new block after a blank row, and at a text-only row that follows a total or fills a time column."""
        blocks = [[body[0]]]
        for above, row in pairwise(body):
            follows_total = opens_like_a_total(above.text(min(above.cells)))
            is_header = self._is_text_only(row) and (follows_total or self._fills_time_column(row))
            if row.number > above.number + 1 or is_header:
                blocks.append([])
            blocks[-1].append(row)
        return blocks

    def continues_in(self, block: Sequence[Row]) -> bool:
        """Whether the block repeats the table's header, or has new tasks that are linked to it or continue its ids."""
        if any(self._columns.repeats_header(row) for row in block[:2]):
            return not any(self._is_repeat(row) for row in block)
        rows = [row for row in block if row.at(self._id) and not (self._is_text_only(row) and row is block[0])]
        if not rows or rows[0].text(self._id) in self.ids:
            return False
        first, timed = rows[0].text(self._id), [row for row in rows if self._columns.has_time(row)]
        if self._is_matrix(block):
            return False
        if first in self._named:
            return True
        # Under a different header, the ids may continue the numbering by chance. So require a link to the table.
        top = block[0]
        if self._is_text_only(top) and (
            self._has_other_roles(top, self._times, (*TIME_ROLES, "total"))
            or (
                self._fills_time_column(top)
                and _is_known(top.text(self._id))
                and not _has_meaning(top.text(self._id), *LABEL_ROLES)
            )
        ):
            has_other_links = self._has_other_roles(top, self._columns.links, LINK_ROLES)
            return not has_other_links and bool(self._columns.named_by(timed) & self.ids)
        if self._columns.named_by(timed) & self.ids:
            return True
        continues_ids = _shape(first) == _shape(self._last) and natural_key(first) > natural_key(self._last)
        return continues_ids and (bool(timed) or not self._is_text_only(block[0]) or len(block[0].cells) == 1)

    def is_other_table(self, block: Sequence[Row]) -> bool:
        """Whether the block is a matrix, has a header of its own, or lists things other than tasks."""
        if any(self._is_matrix_header(row) for row in block[:2]) or self._is_matrix(block):
            return True
        has_codes = self._code_count > len(self.ids) / 2
        if self._is_text_only(block[0]) and len(block) > 1:
            if self._fills_time_column(block[0]):
                is_header = any(_is_known(block[0].text(column)) for column in (self._id, *self._times))
                is_mistyped_task = not has_codes and (self._is_linked(block[0]) or not is_header)
                return not self._columns.repeats_header(block[0]) and not is_mistyped_task
            is_timed = any(self._columns.has_time(row) and not opens_like_a_total(row.text(self._id)) for row in block)
            if not is_timed and not self._is_linked(block[0]):
                return has_codes or len(block[0].cells) > 1 or block[1].text(self._id) in self.ids
        timed = [row for row in block if self._columns.has_time(row)]
        # The id column may also hold labels that are not tasks: "Station 2", or a setting such as "Takt time".
        are_others = bool(timed) and all(_has_meaning(row.text(self._id), "other") for row in timed)
        are_others = are_others and not _has_meaning(self._last, "other")
        labels = [row.text(self._id) for row in block]
        is_labelled = all(label and not _is_code(label) for label in labels)
        is_setting = any(_is_known(row.text(self._id)) or not self._columns.has_time(row) for row in block)
        return has_codes and (are_others or (is_labelled and is_setting)) and not any(map(self._is_linked, block))

    def check_not_tasks(self, block: Sequence[Row]) -> None:
        """Record a fault if the block is a second table of new tasks, so that they are not dropped silently."""
        for top, first in pairwise(block[:3]):
            roles = {h.role: column for column in top.cells if (h := heading_of(top.text(column))) and h.is_exact}
            is_of_tasks = roles.keys() & TIME_ROLES and roles.keys() & LINK_ROLES
            labels = [first.text(roles[role]) for role in LABEL_ROLES if role in roles]
            if is_of_tasks and labels and self.ids.isdisjoint(labels):
                cause = "a second table of tasks could be more of this line, or another line."
                self._columns.sheet.fault(
                    top.number, None, f"{cause} Put it under the first header, or on its own sheet."
                )

    def _is_repeat(self, row: Row) -> bool:
        return row.text(self._id) in self.ids

    def _is_linked(self, row: Row) -> bool:
        return row.text(self._id) in self._named or bool(self._columns.named_by([row]) & self.ids)

    def _is_text_only(self, row: Row) -> bool:
        return not any(map(may_be_time, row.cells.values())) and not _is_code(row.text(self._id))

    def _fills_time_column(self, row: Row) -> bool:
        return len(row.cells) > 1 and any(not says_none(row.at(column)) for column in self._times)

    def _has_other_roles(self, top: Row, columns: Sequence[int], roles: Sequence[str]) -> bool:
        found = {role_of(top.text(column)) for column in columns if not says_none(top.at(column))}
        return bool(found) and bool(top.at(self._id)) and found.isdisjoint(roles)

    def _is_matrix(self, block: Sequence[Row]) -> bool:
        """Whether the block has a row and a column of yes/no marks (1, 0, x) for each task: a precedence matrix."""
        size = max(FEWEST_IN_MATRIX, len(self.ids))
        marked = (row for row in block if sum(map(is_mark, row.cells.values())) >= size)
        return sum(not self._is_new_task(row) for row in marked) == len(self.ids)

    def _is_new_task(self, row: Row) -> bool:
        """A task's own row may be full of marks too, so a new id with a time is never part of a matrix."""
        is_timed = any(may_be_time(row.at(column)) and not is_mark(row.at(column)) for column in self._times)
        return is_timed and bool(row.at(self._id)) and not self._is_repeat(row)

    def _is_matrix_header(self, row: Row) -> bool:
        return len({row.text(column) for column in row.cells} & self.ids) >= max(FEWEST_IN_MATRIX, len(self.ids))


def _is_known(text: str) -> bool:
    """Whether every word of the text is in the vocabulary of headers."""
    return bool(meanings := meanings_of(text)) and all(meanings)


def _has_meaning(text: str, *meanings: str) -> bool:
    return not set(meanings).isdisjoint(meanings_of(text))


def _is_code(task: str) -> bool:
    return (len(task) == 1 and task.isalnum()) or bool(re.search(r"\d", task))
