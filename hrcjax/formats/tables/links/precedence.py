"""Links that stand outside the task table: beside or below it, on another sheet, or in another file."""

import logging
from collections.abc import Sequence

from hrcjax.errors import InputError
from hrcjax.formats.tables.common.headings import GROUP_ROLES, LINK_ROLES, heading_of
from hrcjax.formats.tables.common.sheet import Sheet
from hrcjax.formats.tables.links.links import Link
from hrcjax.formats.tables.links.matrix import matrix_links
from hrcjax.formats.tables.links.pairs import Found, bare_pairs, cell_pairs, headed_pairs
from hrcjax.formats.tables.rows.ids import natural_key
from hrcjax.formats.tables.rows.tasks import TaskTable
from hrcjax.model.faults import shown

log = logging.getLogger("hrcjax")

_FORMS = (
    "precedence is read from two columns headed From and To, from a pair of tasks in each cell, or from a matrix "
    "with the ids along its top and its side."
)
# Tasks are mostly listed in the order of the work. This share of links that agree with it tells which way they run.
_TELLING_SHARE = 0.8


def file_links(sheets: Sequence[Sheet], table: TaskTable) -> list[Link]:
    """Those of the file that --links names."""
    sheets = [sheet for sheet in sheets if sheet.head and not sheet.is_hidden]
    if not sheets:
        raise InputError("The file is empty.")
    found = _the_one([each for sheet in sheets if (each := _find(sheet, table) or bare_pairs(sheet, table.ids))])
    if not found:
        raise InputError(
            f"{sheets[0].place(sheets[0].head[0].number)}: no links between the tasks were found: {_FORMS}"
        )
    return _directed(found, table)


def sheet_links(sheets: Sequence[Sheet], table: TaskTable) -> tuple[Sheet | None, list[Link]]:
    """The sheet, or the part of the table's own, that holds links, and those."""
    has_own = bool(table.columns.of(*LINK_ROLES))
    sheets = [sheet for sheet in sheets if sheet.head and not sheet.is_hidden and _role(sheet.name) not in GROUP_ROLES]
    found = []
    for sheet in (*sheets, *table.other_parts):
        is_named = is_named_for_links(sheet) and sheet in sheets
        if each := _find(sheet, table):
            # Beside a column of links, what is merely shaped like links may be anything.
            if not has_own or is_named or (each.is_forward is not None and (sheet in sheets or each.form != "pairs")):
                found.append(each)
            else:
                log.warning("%s looks like links, and is not read. The table has its own.", sheet.place(each.row))
    if not found and not has_own:
        for sheet in sheets:
            if is_named_for_links(sheet) or bare_pairs(sheet, table.ids):
                sheet.fault(sheet.head[0].number, None, _FORMS)
    chosen = _the_one(found)
    return (chosen.sheet, _directed(chosen, table)) if chosen else (None, [])


def is_named_for_links(sheet: Sheet) -> bool:
    return _role(sheet.name) in LINK_ROLES


def _role(name: str) -> str | None:
    heading = heading_of(name)
    return heading.role if heading else None


def _find(sheet: Sheet, table: TaskTable) -> Found | None:
    ids = table.ids
    return matrix_links(sheet, ids, list(table.rows)) or headed_pairs(sheet, ids) or cell_pairs(sheet, ids)


def _the_one(found: Sequence[Found]) -> Found | None:
    """A list and a matrix of the same links are no rivals."""
    if len({frozenset(frozenset(link[:2]) for link in each.links) for each in found}) > 1:
        readings = " or ".join(each.sheet.place(each.row) for each in found)
        raise InputError(f"The precedence could be at {readings}. Hide or delete those that do not apply.")
    return min(found, key=lambda each: each.is_forward is None, default=None)


def _directed(found: Found, table: TaskTable) -> list[Link]:
    for fault in found.faults:
        found.sheet.fault(*fault)
    links, is_forward = found.links, found.is_forward
    if is_forward is None and links:
        is_forward = _way_of_order(links, list(table.ids))
        # Matrices come both ways round, while pairs that run backwards go against custom.
        if is_forward is None or (not is_forward and found.form != "matrix"):
            first, second = map(shown, links[0][:2])
            cause = f"the {found.form} could say that {first} comes before {second}, or after it. {found.advice}"
            found.sheet.fault(links[0].row, links[0].column, cause)
            return []
        first, second = map(shown, (links[0] if is_forward else links[0].turned())[:2])
        log.warning(
            "Nothing says which way the %s at %s should be read. By the order of the tasks, %s comes before %s.",
            *(found.form, found.sheet.place(found.row), first, second),
        )
    return links if is_forward else [link.turned() for link in links]


def _way_of_order(links: Sequence[Link], tasks: Sequence[str]) -> bool | None:
    """Whether the links run forwards, if the order of the rows or of the ids tells, and the other does not differ."""
    ways = set()
    for order in (tasks, sorted(tasks, key=natural_key)):
        place = {task: index for index, task in enumerate(order)}
        share = sum(place[link.earlier] < place[link.later] for link in links) / len(links)
        if max(share, 1 - share) >= _TELLING_SHARE:
            ways.add(share > 1 / 2)
    return ways.pop() if len(ways) == 1 else None
