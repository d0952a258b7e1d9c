"""Read a precedence matrix: a square of marks, with the tasks along its top and its side."""

from collections.abc import Sequence
from itertools import islice

from hrcjax.formats.tables.common.cell_kinds import FEWEST_IN_MATRIX, is_mark, is_yes, may_be_time
from hrcjax.formats.tables.common.sheet import Row, Sheet
from hrcjax.formats.tables.links.links import FoundLinks, Link
from hrcjax.formats.tables.links.pairs import direction_of_label
from hrcjax.formats.tables.rows.ids import TaskIds
from hrcjax.model.faults import shown

_ADVICE = r"Write 'from \ to' in its corner if each row comes before its marked columns, or else 'to \ from'."
_ROWS_ABOVE = 5  # the rows, such as titles, that may come before a matrix's first task


def matrix_links(sheet: Sheet, ids: TaskIds, tasks: Sequence[str]) -> FoundLinks | None:
    """A link from each row's task to the task of each marked column. None if the sheet has no such matrix."""
    for top in sheet.head:
        task_of_column = {c: named[0] for c in top.cells if len(named := ids.try_parse_list(top.at(c))) == 1}
        if len(set(task_of_column.values())) >= max(min(FEWEST_IN_MATRIX, len(tasks)), len(tasks) / 2, 2):
            return _labelled_matrix(sheet, top, task_of_column, ids) or _unlabelled_matrix(sheet, ids, tasks)
    return _unlabelled_matrix(sheet, ids, tasks)


def _labelled_matrix(sheet: Sheet, top: Row, task_of_column: dict[int, str], ids: TaskIds) -> FoundLinks | None:
    sample = list(islice(sheet.rows_below(top.number), _ROWS_ABOVE))
    sides = sorted({column for row in sample for column in row.cells if column < min(task_of_column)})
    side = max(sides, key=lambda c: len({t for row in sample for t in ids.try_parse_list(row.at(c))}), default=None)
    links, strays = [], []
    for row in sheet.rows_below(top.number):
        if len(own := ids.try_parse_list(row.at(side))) != 1:
            continue
        for column, value in row.cells.items():
            if column in task_of_column and task_of_column[column] != own[0]:
                if is_yes(value):
                    links.append(Link(own[0], task_of_column[column], sheet, row.number, column))
                elif not is_mark(value):
                    strays.append((row, column))
    # `strays` are cells that are not marks. Many of them mean another kind of matrix, such as times or distances.
    # But if they repeat only one or two letters, they are unknown marks, and are reported.
    signs = {row.text(column) for row, column in strays}
    has_odd_marks = len(strays) >= FEWEST_IN_MATRIX and len(signs) <= 2 and not any(map(may_be_time, signs))
    if not has_odd_marks and (len(strays) >= len(links) or _is_symmetric(links)):
        return None
    faults = [
        (row.number, c, f"{shown(row.text(c))} is not a mark. Write 1 or x, and 0 or nothing.") for row, c in strays
    ]
    # Report a row or column that has marks but an unknown id. Otherwise its links would be lost silently.
    first, last = min(task_of_column), max(task_of_column)
    for row in sheet.rows_below(top.number):
        marked = [c for c, value in row.cells.items() if first <= c <= last and is_yes(value)]
        if not ids.try_parse_list(row.at(side)):
            if marked and all(is_mark(row.at(c)) for c in task_of_column) and row.text(side)[-1:].isdigit():
                faults.append((row.number, side or 0, f"there is no task {shown(row.text(side))}."))
        else:
            faults += [
                (top.number, c, f"there is no task {shown(top.text(c))}.") for c in marked if c not in task_of_column
            ]
    corner = " ".join(top.text(column) for column in top.cells if column < first)
    return FoundLinks(sheet, top.number, links, direction_of_label(corner), "matrix", _ADVICE, faults)


def _unlabelled_matrix(sheet: Sheet, ids: TaskIds, tasks: Sequence[str]) -> FoundLinks | None:
    """Read a matrix with ids along only one edge, or with no ids. Without ids, use the order of the task table."""
    size, advice = len(tasks), f"Put the ids along its top and its side. {_ADVICE}"
    rows = list(islice(sheet.rows(), size + _ROWS_ABOVE + 1))
    marks = [(row, c) for row in rows for c, value in row.cells.items() if is_mark(value)]
    square = [row for row in rows if sum(map(is_mark, row.cells.values())) >= size]
    columns = sorted(square[0].cells)[-size:] if square else []
    if len(square) != size or not all(c in row.cells and is_mark(row.at(c)) for row in square for c in columns):
        # Refuse a sheet that has only marks but is not a full square: its first row and column are unknown.
        is_bare = len(marks) == sum(len(row.cells) for row in rows) and not sheet.is_part
        if is_bare and len({c for row, c in marks if is_yes(row.at(c))}) >= FEWEST_IN_MATRIX:
            fault = rows[0].number, marks[0][1], f"these marks could be a matrix of links. {advice}"
            return FoundLinks(sheet, rows[0].number, [], None, "matrix", advice, [fault])
        return None
    above = [row for row in rows if row.number < square[0].number and all(c in row.cells for c in columns)]
    edges = [[(above[-1], c) for c in columns]] if above else []
    edges += [[(row, min(row.cells)) for row in square]] if min(square[0].cells) < columns[0] else []
    faults = [
        (row.number, c, f"there is no task {shown(row.text(c))}. Label the matrix with the ids.")
        for edge in edges
        for row, c in edge
        if len(ids.try_parse_list(row.at(c))) != 1
    ]
    if faults and len(edges) > 1 and [row.at(c) for row, c in edges[0]] != [row.at(c) for row, c in edges[1]]:
        return None  # such as a table of tasks and workers that is square by chance
    order = [ids.try_parse_list(row.at(c))[0] for row, c in edges[0]] if edges and not faults else tasks
    links = [
        Link(earlier, later, sheet, row.number, c)
        for earlier, row in zip(order, square, strict=True)
        for later, c in zip(order, columns, strict=True)
        if earlier != later and is_yes(row.at(c))
    ]
    is_labelled = len(edges) > 1 and not faults
    if is_labelled or _is_symmetric(links):
        return None
    return FoundLinks(sheet, square[0].number, links, None, "matrix", advice, faults)


def _is_symmetric(links: Sequence[Link]) -> bool:
    """A symmetric matrix says which tasks go together, and not which comes first."""
    pairs = {link[:2] for link in links}
    return all((later, earlier) in pairs for earlier, later in pairs)
