"""Read text whose columns are separated by spaces."""

import io
import re
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice, takewhile

from hrcjax.formats.tables.common.cell_kinds import may_be_time
from hrcjax.formats.tables.common.headings import TIME_ROLES, Header, role_of
from hrcjax.formats.tables.common.sheet import HEAD_ROWS, Row, Sheet

# Two ways to split a line: at wide gaps, or into words. The second keeps "Time (s)" and "3, 4" together.
_CELL_PATTERNS = (re.compile(r"\S+(?: \S+)*"), re.compile(r'"[^"]*"|\S+(?:(?<=[,;]) \S+| [(\[]\S+)*'))
_RULER = re.compile(r"[\s=+_-]*")

Span = tuple[int, int]
# Returns the sheet (transposed if its tasks are in columns) and its header. Loaders use the header's score
# to choose among separators and encodings.
HeaderFinder = Callable[[Sheet], tuple[Sheet, Header]]


def aligned_sheets(text: str, find_header: HeaderFinder) -> list[Sheet]:
    """One sheet for each way to split the lines into cells."""
    sheets, text = [], _header_uncommented(text)
    for cell in _CELL_PATTERNS:
        in_order = Sheet("", partial(_rows, text, cell, []))
        sheet, header = find_header(in_order)
        columns = _header_spans(text, cell, header.row if sheet is in_order else 1)
        sheets.append(Sheet("", partial(_rows, text, cell, columns)))
    return sheets


def _header_uncommented(text: str) -> str:
    """Remove the # of a header such as `# task time`, if the rows show that it is a comment sign and not a column."""
    lines = [[cell[0] for cell in cells] for _, cells in islice(_lines(text, _CELL_PATTERNS[1]), HEAD_ROWS)]
    comments = list(takewhile(lambda line: line[:1] == ["#"], lines))
    rows = lines[len(comments) :]
    if not comments or not rows:
        return text
    header = comments[-1][1:]
    timed = [index for index, word in enumerate(header) if role_of(word) in TIME_ROLES]
    are_short = sum(len(cells) <= len(header) for cells in rows) > len(rows) / 2
    if are_short and timed and all(len(cells) > timed[0] and may_be_time(cells[timed[0]]) for cells in rows):
        return re.sub(r"(?m)^([ \t]*)#", r"\1 ", text, count=len(comments))
    return text


def _lines(text: str, cell: re.Pattern[str]) -> Iterator[tuple[int, list[re.Match[str]]]]:
    for number, line in enumerate(io.StringIO(text, newline=None), 1):
        if not _RULER.fullmatch(line):
            yield number, list(cell.finditer(line.expandtabs() if "  " in line else line.replace("\t", "  ")))


def _header_spans(text: str, cell: re.Pattern[str], header_row: int) -> list[Span]:
    """The character span of each header, or [] if the cells are not aligned. Spans let a row have blank cells."""
    lines = [cells for number, cells in islice(_lines(text, cell), HEAD_ROWS) if number >= header_row]
    if not lines or len(lines[0]) > HEAD_ROWS:
        return []
    columns = [match.span() for match in lines[0]]
    full = (cells for cells in lines if len(cells) == len(columns))
    return columns if all(_nearest_columns(cells, columns) == list(range(len(columns))) for cells in full) else []


def _nearest_columns(cells: list[re.Match[str]], columns: list[Span]) -> list[int]:
    """For each cell, the column whose header overlaps it most, or else is nearest."""
    overlaps = ([min(cell.end(), end) - max(cell.start(), start) for start, end in columns] for cell in cells)
    return [each.index(max(each)) for each in overlaps]


def _rows(text: str, cell: re.Pattern[str], columns: list[Span]) -> Iterator[Row]:
    for number, cells in _lines(text, cell):
        places = _nearest_columns(cells, columns) if len(cells) < len(columns) else []
        if len(set(places)) < len(cells):
            places = list(range(len(cells)))
        texts = (re.sub(r'^"(.*)"$', r"\1", match[0]).strip() for match in cells)
        if filled := {place: text for place, text in zip(places, texts, strict=True) if text}:
            yield Row(number, dict(filled))
