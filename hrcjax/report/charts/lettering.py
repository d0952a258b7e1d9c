"""Fit text into a given width, so that no label overlaps another."""

import unicodedata
from functools import cache

from matplotlib.font_manager import findfont, get_font
from matplotlib.ft2font import LoadFlags

_BOLD_STRETCH = 1.15


def text_width(text: str, size: int = 12, bold: bool = False) -> float:
    return sum(map(_letter_width, text)) * size * (_BOLD_STRETCH if bold else 1)


def fitted(text: str, width: float, size: int = 12) -> str:
    """The text, or its beginning and an ellipsis, or nothing if not even a letter fits."""
    if _letters_within(text, width / size) == len(text):
        return text
    kept = text[: _letters_within(text, width / size - _letter_width("…"))].rstrip()
    return kept and f"{kept}…"


def shortened(name: str, width: float, size: int = 12) -> str:
    """Like `fitted`, but keep the end, where names such as "Assembly 1" and "Assembly 2" differ."""
    return fitted(name[::-1], width, size)[::-1]


def station_label(title: str, name: str, marks: str, width: float, size: int = 12) -> str:
    """A bold label: the title if it fits, or else the end of the name. The `marks`, such as "*", follow it."""
    room = width / _BOLD_STRETCH - text_width(marks, size)
    return (title if text_width(title, size) < room else shortened(name, room, size)) + marks


def task_label(id: str, name: str, width: float, size: int = 11) -> str:
    """The id and what fits of the name."""
    if text_width(id, size) > width:
        ending = shortened(id, width, size)
        return ending if len(ending) > 3 else ""
    label = fitted(f"{id} {name}".rstrip(), width, size)
    return label if len(label) > len(id) + 4 or label == f"{id} {name}" else id


def task_lines(id: str, name: str, width: float, most: int, size: int = 11) -> list[str]:
    """The id and the name on up to `most` lines, broken between words, or between Chinese characters."""
    if most == 1 or width < 4 * size or text_width(id, size) > width:
        return [task_label(id, name, width, size)]
    lines: list[str] = []
    rest = f"{id} {name}".rstrip()
    while len(lines) < most - 1 and (end := _letters_within(rest, width / size)) < len(rest):
        if unicodedata.east_asian_width(rest[end]) != "W":
            end = rest.rfind(" ", 0, end + 1)
        if end <= 0:
            break
        lines.append(rest[:end])
        rest = rest[end:].lstrip()
    return [*lines, fitted(rest, width, size)]


def _letters_within(text: str, room: float) -> int:
    for i, letter in enumerate(text):
        room -= _letter_width(letter)
        if room < 0:
            return i
    return len(text)


@cache
def _letter_width(letter: str) -> float:
    """A letter's width in ems. DejaVu Sans comes with matplotlib, and is wider than the fonts that browsers use."""
    font = get_font(findfont("DejaVu Sans"))
    if not font.get_char_index(ord(letter)) or ord(letter) > 0xFFFF:
        is_emoji = unicodedata.category(letter) == "So"
        return 1.3 if is_emoji else 1.0
    return font.load_char(ord(letter), LoadFlags.NO_SCALE).horiAdvance / font.units_per_EM
