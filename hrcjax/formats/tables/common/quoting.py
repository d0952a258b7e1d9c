"""Texts and names, written so that they read back from a cell unchanged."""

import json
import re
from collections.abc import Iterable

from hrcjax.formats.tables.rows.totals_and_notes import is_summary


def quoted(text: str) -> str:
    """A JSON string that holds nothing which XML or a spreadsheet would change."""
    literal = json.dumps(text, ensure_ascii=False).replace("_x", r"\u005fx")
    return "".join(letter if letter.isprintable() else json.dumps(letter)[1:-1] for letter in literal)


def as_text(text: str) -> str:
    survives = text.isprintable() and text == text.strip() and not re.search(r'^"|_x[0-9A-Fa-f]{1,4}_', text)
    return text if survives and not is_summary(text) else quoted(text)


def as_item(name: str) -> str:
    """An id or a name as it must be written to stand in a list."""
    return quoted(name) if not name or name == "id" or re.search('[;"]', name) else as_text(name)


def as_list(names: Iterable[str]) -> str:
    return "; ".join(map(as_item, names))
