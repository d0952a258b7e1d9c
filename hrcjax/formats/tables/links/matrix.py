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
_ROWS_ABOVE = 5  # how far down a matrix may begin, below the last row that names no task


def matrix_links(sheet: Sheet, ids: TaskIds, tasks: Sequence[str]) -> FoundLinks | None:
    """Links from each row to its marked columns."""
    for top in sheet.head:
        across = {c: named[0] for c in top.cells if len(named := ids.named_in(top.at(c))) == 1}
        if len(set(across.values())) >= max(min(FEWEST_IN_MATRIX, len(tasks)), len(tasks) / 2, 2):
            return _labelled(sheet, top, across, ids) or _unlabelled(sheet, ids, tasks)
    return _unlabelled(sheet, ids, tasks)


def _labelled(sheet: Sheet, top: Row, across: dict[int, str], ids: TaskIds) -> FoundLinks | None:
    sample = list(islice(sheet.rows_below(top.number), _ROWS_ABOVE))
    sides = sorted({column for row in sample for column in row.cells if column < min(across)})
    side = max(sides, key=lambda c: len({t for row in sample for t in ids.named_in(row.at(c))}), default=None)
    links, strays = [], []
    for row in sheet.rows_below(top.number):
        if len(own := ids.named_in(row.at(side))) != 1:
            continue
        for column, value in row.cells.items():
            if column in across and across[column] != own[0]:
                if is_yes(value):
                    links.append(Link(own[0], across[column], sheet, row.number, column))
                elif not is_mark(value):
                    strays.append((row, column))
    # A matrix of times or distances is no precedence. But one or two repeated letters are unknown marks: a fault.
    signs = {row.text(column) for row, column in strays}
    has_odd_marks = len(strays) >= FEWEST_IN_MATRIX and len(signs) <= 2 and not any(map(may_be_time, signs))
    if not has_odd_marks and (len(strays) >= len(links) or _is_symmetric(links)):
        return None
    faults = [(row.number, c, f"{shown(row.text(c))} is no mark. Write 1 or x, and 0 or nothing.") for row, c in strays]
    # A column or row that is marked, but names no task, would lose its links.
    first, last = min(across), max(across)
    for row in sheet.rows_below(top.number):
        marked = [c for c, value in row.cells.items() if first <= c <= last and is_yes(value)]
        if not ids.named_in(row.at(side)):
            if marked and all(is_mark(row.at(c)) for c in across) and row.text(side)[-1:].isdigit():
                faults.append((row.number, side or 0, f"there is no task {shown(row.text(side))}."))
        else:
            faults += [(top.number, c, f"there is no task {shown(top.text(c))}.") for c in marked if c not in across]
    corner = " ".join(top.text(column) for column in top.cells if column < first)
    return FoundLinks(sheet, top.number, links, direction_of_label(corner), "matrix", _ADVICE, faults)


def _unlabelled(sheet: Sheet, ids: TaskIds, tasks: Sequence[str]) -> FoundLinks | None:
    """A square of marks with ids along one edge, or with none and the tasks in the order of their table."""
    size, advice = len(tasks), f"Put the ids along its top and its side. {_ADVICE}"
    rows = list(islice(sheet.rows(), size + _ROWS_ABOVE + 1))
    marks = [(row, c) for row in rows for c, value in row.cells.items() if is_mark(value)]
    square = [row for row in rows if sum(map(is_mark, row.cells.values())) >= size]
    columns = sorted(square[0].cells)[-size:] if square else []
    if len(square) != size or not all(c in row.cells and is_mark(row.at(c)) for row in square for c in columns):
        # Blank rows and columns at the edges hide where such a matrix begins.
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
        if len(ids.named_in(row.at(c))) != 1
    ]
    if faults and len(edges) > 1 and [row.at(c) for row, c in edges[0]] != [row.at(c) for row, c in edges[1]]:
        return None  # such as a table of tasks and workers that is square by chance
    order = [ids.named_in(row.at(c))[0] for row, c in edges[0]] if edges and not faults else tasks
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
