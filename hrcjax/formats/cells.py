"""Write users' text into spreadsheets so that it never becomes a formula."""

import re
from typing import TYPE_CHECKING

from hrcjax.text import printable

if TYPE_CHECKING:
    from openpyxl.cell import Cell

MAX_CELL_CHARACTERS = 32_767
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def set_text(cell: "Cell", text: str) -> None:
    """Store `text` so that it is never a number or a formula. Characters that XML forbids become escape codes."""
    cell.value = _NOT_IN_XML.sub(lambda match: ascii(match[0])[1:-1], text)
    cell.data_type = "s"
    cell.number_format = "@"  # so that it stays text when somebody edits the cell


def csv_text(text: str) -> str:
    """`text` without control characters, and behind an apostrophe if a spreadsheet would run it as a formula."""
    text = printable(text)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
