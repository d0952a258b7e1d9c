"""Where the task table ends, and other tables on its sheet begin."""

import re
from collections.abc import Sequence
from itertools import pairwise

from hrcjax.formats.tables.columns.columns import Columns
from hrcjax.formats.tables.common.cell_kinds import FEWEST_IN_MATRIX, is_mark
from hrcjax.formats.tables.common.headings import LINK_ROLES, TIME_ROLES, heading_of
from hrcjax.formats.tables.common.sheet import Row, Sheet
from hrcjax.formats.tables.common.vocabulary import meanings_of
from hrcjax.formats.tables.rows.ids import natural_key, words_in_lists
from hrcjax.formats.tables.rows.totals_and_notes import opens_like_a_total
from hrcjax.formats.tables.values.numbers import is_nothing, may_be_time


def split_tables(sheet: Sheet, columns: Columns, body: Sequence[Row]) -> tuple[list[Row], list[list[Row]]]:
    """The rows of the task table, and those of each other table."""
    table, others = _Table(sheet, columns), list[list[Row]]()
    has_ended = False
    for block in table.blocks(body):
        has_ended = bool(table.ids) and not table.goes_on_in(block) and (has_ended or table.is_foreign(block))
        if has_ended:
            table.check_not_tasks(block)
            others.append(block)
        else:
            table.add(block)
    return table.rows, others


def _shape(task: str) -> str:
    return re.sub(r"\d+", "0", task) if len(task) > 1 or task.isdigit() else "A"


class _Table:
    """The task table as far as it has been read."""

    def __init__(self, sheet: Sheet, columns: Columns) -> None:
        self._sheet, self._header, self._id = sheet, columns.header.texts, columns.id
        self._times, self._links = columns.of(*TIME_ROLES), columns.of(*LINK_ROLES)
        self.rows: list[Row] = []
        self.ids: set[str] = set()
        self._named: set[str] = set()
        self._last = ""
        self._coded = 0

    def add(self, block: Sequence[Row]) -> None:
        self.rows += block
        self._named |= self._named_in(block)
        for row in block:
            if self._has_time(row) and (task := row.text(self._id)) and not opens_like_a_total(task):
                self._coded += task not in self.ids and _is_code(task)
                self.ids.add(task)
                self._last = task

    def blocks(self, body: Sequence[Row]) -> list[list[Row]]:
        """A block begins below a blank row, or with a row of words that follows a total or stands over the times."""
        blocks = [[body[0]]]
        for above, row in pairwise(body):
            follows_total = opens_like_a_total(above.text(min(above.cells)))
            is_header = self._is_words(row) and (follows_total or self._heads_times(row))
            if row.number > above.number + 1 or is_header:
                blocks.append([])
            blocks[-1].append(row)
        return blocks

    def goes_on_in(self, block: Sequence[Row]) -> bool:
        """Whether the block has the table's own header, or new tasks that are linked to it or numbered on."""
        if any(all(row.text(c) == self._header.get(c) for c in (self._id, *self._times)) for row in block[:2]):
            return not any(self._is_repeat(row) for row in block)
        rows = [row for row in block if row.at(self._id) and not (self._is_words(row) and row is block[0])]
        if not rows or rows[0].text(self._id) in self.ids:
            return False
        first, timed = rows[0].text(self._id), [row for row in rows if self._has_time(row)]
        if self._is_square_of_marks(block):
            return False
        if first in self._named:
            return True
        # Under another header, numbers that go on counting or look like links do so by chance.
        top = block[0]
        if self._is_words(top) and (
            self._is_headed_otherwise(top, self._times, (*TIME_ROLES, "total"))
            or (self._heads_times(top) and _is_known(top.text(self._id)) and not _heads_tasks(top.text(self._id)))
        ):
            has_other_links = self._is_headed_otherwise(top, self._links, LINK_ROLES)
            return not has_other_links and bool(self._named_in(timed) & self.ids)
        if self._named_in(timed) & self.ids:
            return True
        is_numbered_on = _shape(first) == _shape(self._last) and natural_key(first) > natural_key(self._last)
        return is_numbered_on and (bool(timed) or not self._is_words(block[0]) or len(block[0].cells) == 1)

    def is_foreign(self, block: Sequence[Row]) -> bool:
        if any(self._heads_matrix(row) for row in block[:2]) or self._is_square_of_marks(block):
            return True
        has_codes = self._coded > len(self.ids) / 2
        if self._is_words(block[0]) and len(block) > 1:
            if self._heads_times(block[0]):
                is_own = all(block[0].text(c) == self._header.get(c) for c in (self._id, *self._times))
                is_header = any(_is_known(block[0].text(column)) for column in (self._id, *self._times))
                is_mistyped_task = not has_codes and (self._is_linked(block[0]) or not is_header)
                return not is_own and not is_mistyped_task
            is_timed = any(self._has_time(row) and not opens_like_a_total(row.text(self._id)) for row in block)
            if not is_timed and not self._is_linked(block[0]):
                return has_codes or len(block[0].cells) > 1 or block[1].text(self._id) in self.ids
        timed = [row for row in block if self._has_time(row)]
        is_of_others = timed and all(_is_no_task(row.text(self._id)) for row in timed) and not _is_no_task(self._last)
        if has_codes and is_of_others and not any(map(self._is_linked, block)):
            return True
        # Such as the settings of the line, each with its label among the ids.
        labels = [row.text(self._id) for row in block]
        is_labelled = all(label and not _is_code(label) for label in labels)
        is_setting = any(_is_known(row.text(self._id)) or not self._has_time(row) for row in block)
        return has_codes and is_labelled and is_setting and not any(map(self._is_linked, block))

    def check_not_tasks(self, block: Sequence[Row]) -> None:
        """New tasks under a header of their own must not be dropped."""
        for top, first in pairwise(block[:3]):
            roles = {h.role: column for column in top.cells if (h := heading_of(top.text(column))) and h.is_exact}
            is_of_tasks = roles.keys() & TIME_ROLES and roles.keys() & LINK_ROLES
            labels = [first.text(roles[role]) for role in ("id", "task", "name") if role in roles]
            if is_of_tasks and labels and self.ids.isdisjoint(labels):
                cause = "a second table of tasks could be more of this line, or another line."
                self._sheet.fault(top.number, None, f"{cause} Put it under the first header, or on its own sheet.")

    def _is_repeat(self, row: Row) -> bool:
        return row.text(self._id) in self.ids

    def _named_in(self, rows: Sequence[Row]) -> set[str]:
        return words_in_lists(row.at(column) for row in rows for column in self._links)

    def _is_linked(self, row: Row) -> bool:
        return row.text(self._id) in self._named or bool(self._named_in([row]) & self.ids)

    def _has_time(self, row: Row) -> bool:
        return any(may_be_time(row.at(column)) for column in self._times)

    def _is_words(self, row: Row) -> bool:
        return not any(map(may_be_time, row.cells.values())) and not _is_code(row.text(self._id))

    def _heads_times(self, row: Row) -> bool:
        return len(row.cells) > 1 and any(not is_nothing(row.at(column)) for column in self._times)

    def _is_headed_otherwise(self, top: Row, columns: Sequence[int], roles: Sequence[str]) -> bool:
        headings = [heading_of(top.text(column)) for column in columns if not is_nothing(top.at(column))]
        return bool(headings) and bool(top.at(self._id)) and not any(h and h.role in roles for h in headings)

    def _is_square_of_marks(self, block: Sequence[Row]) -> bool:
        size = max(FEWEST_IN_MATRIX, len(self.ids))
        marked = (row for row in block if sum(map(is_mark, row.cells.values())) >= size)
        return sum(not self._is_new_task(row) for row in marked) == len(self.ids)

    def _is_new_task(self, row: Row) -> bool:
        """A task's row may be full of marks too, such as those of its variants."""
        is_timed = any(may_be_time(row.at(column)) and not is_mark(row.at(column)) for column in self._times)
        return is_timed and bool(row.at(self._id)) and not self._is_repeat(row)

    def _heads_matrix(self, row: Row) -> bool:
        return len({row.text(column) for column in row.cells} & self.ids) >= max(FEWEST_IN_MATRIX, len(self.ids))


def _is_known(text: str) -> bool:
    return bool(meanings := meanings_of(text)) and all(meanings)


def _heads_tasks(text: str) -> bool:
    return not {"id", "task", "name"}.isdisjoint(meanings_of(text))


def _is_no_task(label: str) -> bool:
    """Like "Station 2"."""
    return "other" in meanings_of(label)


def _is_code(task: str) -> bool:
    return (len(task) == 1 and task.isalnum()) or bool(re.search(r"\d", task))
