"""Quote texts, names and lists so that a cell keeps them unchanged, and unquote them when reading."""

import json
import re
from collections.abc import Iterable

from hrcjax.formats.tables.common.cell_kinds import is_summary
from hrcjax.formats.tables.common.sheet import Value, text_of

_QUOTED = r'"(?:[^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*"'


def as_json_string(text: str) -> str:
    """The text as a JSON string, with escape codes for everything that XML or a spreadsheet would change."""
    literal = json.dumps(text, ensure_ascii=False).replace("_x", r"\u005fx")
    return "".join(letter if letter.isprintable() else json.dumps(letter)[1:-1] for letter in literal)


def as_text(text: str) -> str:
    """The text for a cell. It is quoted if it would be misread, as with outer spaces or the word "Total"."""
    survives = text.isprintable() and text == text.strip() and not re.search(r'^"|_x[0-9A-Fa-f]{1,4}_', text)
    return text if survives and not is_summary(text) else as_json_string(text)


def as_item(name: str) -> str:
    """Like `as_text`, for an id or a name that may be in a list. A name with a semicolon is quoted too."""
    return as_json_string(name) if not name or name == "id" or re.search('[;"]', name) else as_text(name)


def as_list(names: Iterable[str]) -> str:
    return "; ".join(map(as_item, names))


def unquoted(text: str) -> str:
    """Decode the text if it is a JSON string in double quotes. Return any other text unchanged."""
    return json.loads(text) if text.startswith('"') and re.fullmatch(_QUOTED, text) else text


def plain_text(value: Value) -> str:
    return unquoted(text_of(value))


def split_list(text: str) -> list[str]:
    """The items between semicolons, still in their quotes."""
    items = re.findall(rf"\s*({_QUOTED})\s*(?:;|$)|([^;]+)", text) if '"' in text else zip(text.split(";"), strict=True)
    return [item for parts in items if (item := "".join(parts).strip())]
