"""The one sheet of a CSV or TSV file, in any encoding and with any usual separator."""

import csv
import io
import logging
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import islice, pairwise

from hrcjax.errors import InputError
from hrcjax.formats.source import unicode_text
from hrcjax.formats.tables.common.cell_kinds import FEWEST_IN_MATRIX
from hrcjax.formats.tables.common.context import TableOptions
from hrcjax.formats.tables.common.sheet import HEAD_ROWS, Row, Sheet, Value
from hrcjax.formats.tables.layout.task_sheet import upright
from hrcjax.formats.tables.links.pairs import pair_header
from hrcjax.formats.tables.load.aligned import aligned_sheets

log = logging.getLogger("hrcjax")

_DELIMITERS = ",;\t|"
_SAMPLE = 50_000
# The more common first, since it wins a tie.
_LATIN_PAGES = ("cp1252", "cp1250", "cp1254", "mac_roman", "cp850")
_OTHER_PAGES = ("gb18030", "cp932", "cp1251", "cp949", "big5", "cp1253", "cp1255", "cp1256", "cp874")
_USUAL_SIGNS = "°±×÷–—‘’“”„«»€£¥§©®™…•·½¼¾\xa0"


def delimited_sheet(data: bytes, options: TableOptions) -> tuple[Sheet, str]:
    """The sheet, and the separator of its cells."""
    return _sheet(_text(data, options), options)


def link_sheet(data: bytes, options: TableOptions) -> Sheet:
    """The sheet of a file of links. Its headers are too few to tell the separator by."""
    options = replace(options, columns=())
    text = _text(data, options)
    if "\0" in text:
        raise InputError("The file is neither text nor a workbook that can be read.")
    sheet = _sheet(text, options)[0]
    # "1,2" and "1 2" are as good in one cell as in two, but "Task Predecessors" and a matrix need their columns.
    if len(sheet.head[0].cells if sheet.head else ()) == 1:
        for parted in aligned_sheets(text, options):
            rows = parted.head
            is_square = len(rows) > FEWEST_IN_MATRIX and all(len(row.cells) >= len(rows) - 1 for row in rows)
            if is_square or (rows and len(rows[0].cells) == 2 and all(len(row.cells) <= 2 for row in rows)):
                return parted if is_square or pair_header(parted) else sheet
    return sheet


def _text(data: bytes, options: TableOptions) -> str:
    text = unicode_text(data, options.encoding)
    if text is None:
        _refuse_damaged_utf8(data)
        encoding = _code_page(data[:_SAMPLE], options)
        log.warning("The file is not UTF-8, and was read as %s. If names look wrong, give --encoding.", encoding)
        text = unicode_text(data, encoding) or ""
    return text


def _sheet(text: str, options: TableOptions) -> tuple[Sheet, str]:
    if declared := re.match(r'"?sep=([^\r\n"])"?(?=[\r\n])', text):
        text, delimiter = text[declared.end() :], declared[1]
    else:
        delimiter = max(_DELIMITERS, key=lambda each: _fit(text[:_SAMPLE], each, options))
        if (sheet := _parted_by_blanks(text, delimiter, options)) is not None:
            return sheet, " "
    return Sheet("", partial(_rows, text, delimiter)), delimiter


def _parted_by_blanks(text: str, delimiter: str, options: TableOptions) -> Sheet | None:
    """Blanks are the last resort, since they stand within the cells of any table."""
    header = upright(_sample(text[:_SAMPLE], delimiter), options)[1]
    if header.is_of_tasks:
        return None
    headers = {sheet: upright(sheet, options)[1] for sheet in aligned_sheets(text, options)}
    # Wide gaps come first, for single blanks would also take "Task name" for two headers.
    better = (sheet for sheet, each in headers.items() if each.has_times and each.score[0] > max(header.score[0], 1))
    return next(better, None) if len(header.texts) < 2 or header.score[0] < 2 else None


def _refuse_damaged_utf8(data: bytes) -> None:
    """A stray byte must not turn all the other accents of a file into those of a code page."""
    text = data.decode("utf-8", "replace")
    non_ascii = len(text) - len(text.encode("ascii", "ignore"))
    if non_ascii > 3 * text.count("\ufffd"):
        line = text.count("\n", 0, text.index("\ufffd")) + 1
        raise InputError(f"line {line}: a character is not UTF-8, unlike the rest. Retype it, or give --encoding.")


def _fit(text: str, delimiter: str, options: TableOptions) -> tuple[int, int]:
    """How much of a header, and how many cells, the separator brings out."""
    sheet = _sample(text, delimiter)
    return upright(sheet, options)[1].score[0], sum(len(row.cells) for row in sheet.head)


def _sample(text: str, delimiter: str) -> Sheet:
    rows: list[Row] = []
    with suppress(InputError):  # a sample may end inside quotes
        rows.extend(islice(_rows(text, delimiter), HEAD_ROWS))
    return Sheet("", partial(iter, rows))


def _rows(text: str, delimiter: str) -> Iterator[Row]:
    lines: list[str] = []

    def remembered() -> Iterator[str]:
        for line in io.StringIO(text, newline=None):
            lines.append(line)
            yield line

    number = 0
    try:
        for cells in csv.reader(remembered(), delimiter=delimiter, skipinitialspace=True):
            # A stray quote in one line is harmless, but one left open would swallow the rows below.
            if len(lines) > 1:
                list(csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True))
            lines.clear()
            number += 1
            filled: dict[int, Value] = {column: value for column, cell in enumerate(cells) if (value := cell.strip())}
            if filled:
                yield Row(number, filled, len(cells))
    except csv.Error as error:
        raise InputError(f'row {number + 1}: a quote (") is not closed, or a cell is huge ({error}).') from None


def _code_page(sample: bytes, options: TableOptions) -> str:
    """The code page in which the headers make most sense, and after that the text."""

    def roles(page: str) -> int:
        return max(_fit(sample[:4000].decode(page, "replace"), each, options)[0] for each in _DELIMITERS)

    # Statistics fail on a few accents among ASCII, and are needed only where other bytes come in runs.
    runs = [len(run) for run in re.findall(rb"[\x80-\xff]+", sample)]
    by_text = sorted(_LATIN_PAGES, key=lambda page: _oddities(sample.decode(page, "replace")))
    if sum(run for run in runs if run > 2) > sum(runs) / 3:
        from charset_normalizer import from_bytes

        whole_lines = sample[: sample.rfind(b"\n") + 1] or sample
        by_text[:0] = [match.encoding for match in from_bytes(whole_lines, cp_isolation=list(_OTHER_PAGES))]
    return max(dict.fromkeys([*by_text, *_OTHER_PAGES]), key=roles)


def _oddities(text: str) -> int:
    """Rare signs, lone accents and capitals inside words: what the wrong code page makes of accented letters."""
    return len(re.findall(r"\b[^\W\x00-\x7fØøàåèéµ]\b", text)) + sum(
        not (letter.isalpha() or letter in _USUAL_SIGNS) or (letter.isupper() and before.islower())
        for before, letter in pairwise(f" {text}")
        if not letter.isascii()
    )
