"""Random changes to bytes, text, grids, JSON and XML. Those that keep the structure get past the first checks."""

import copy
import re
from collections.abc import Callable
from random import Random
from typing import Any, TypeVar
from xml.etree import ElementTree

from fuzzing.seeds import TABLES, Grid

T = TypeVar("T")

NUMBERS = [
    *("0", "1", "2", "3", "-1", "-0", "0.5", "1.10", "1,234", "1_0", "²", "٣", "①"),
    *("1e-320", "1e308", "1e999", "nan", "inf", "-inf"),
    *("5001", "10000", "1048577", "4294967296", "9" * 19, "9" * 400, "9" * 5000, "0." + "0" * 400 + "1"),
]
WORDS = [
    *NUMBERS,
    *("", " ", "-", "x", "n/a", "Total", "1:30", "25:30:00", "1m 30s", "5 h", "1..999999999", "3-1", "1;1", "1,2,3"),
    *('"', '""', '"\\ud800"', '"\\u0000"', "'", "(", "[1", "{0}", "%s", "\\"),
    *("\n", "\r", "\t", "\x1a", "\x85", "\ufeff", "İ", "ß", "\u202e", "🔧"),
    *("=A1", "#N/A", "robot:", "both:a+b", "human@", "<end>", "sep=;", "2024-05-12", "1.1.1"),
]
CELL_WORDS = sorted({cell for table in TABLES for row in table for cell in row})
XML_WORDS = [
    *("s", "d", "e", "b", "str", "inlineStr", "hidden", "true", "A1", "XFD1048576", "A0", "A1:XFD1048576", "C3:D4"),
    *("14", "20", "45", "46", "[h]:mm:ss", '0.0 "min"', "000", "_xD800_", "_x0000_", "PT1H", "P999999999D", "01:30:00"),
    *("0001-01-01", "9999-12-31T23:59:59+14:00", "1899-12-31T00:01:30", "../..", "/xl/workbook.xml", "styles.xml"),
]
JSON_VALUES: list[Any] = [
    *(None, True, "\ud800", [], {}),
    *(0, 1, 2, 3, -1, 0.5, 1e-320, 1e308, 2**63, 10**400, float("nan"), float("inf")),
]
REPEATS = (2, 3, 10, 100, 3_000)  # the last reveals quadratic running times
MOST_CHANGES = 5
LONGEST_TEXT, LONGEST_REPEATED, MOST_CELLS = 100_000, 50, 20_000


def repeatedly(change: Callable[[Random, T], T], random: Random, value: T) -> T:
    """Mostly once or twice, so that the rest of the input stays valid."""
    for _ in range(min(random.randint(1, MOST_CHANGES), random.randint(1, MOST_CHANGES))):
        value = change(random, value)
    return value


def word(random: Random, more: list[str] = CELL_WORDS) -> str:
    text = random.choice(random.choice([WORDS, more]))
    return (text * random.choice(REPEATS))[:LONGEST_TEXT] if random.random() < 0.05 else text


def change_bytes(random: Random, data: bytes) -> bytes:
    start = random.randint(0, len(data))
    end = start + random.choice([1, 1, 2, 4, 30])
    size = end - start
    middle = random.choice([b"", random.randbytes(size), b"\xff" * size, bytes(size), data[start:end] * 2])
    return data[:start] if random.random() < 0.1 else data[:start] + middle + data[end:]


def change_text(random: Random, text: str) -> str:
    """Replace, drop, repeat or swap a word, a number or a line."""
    pieces = re.split(random.choice([r"(\n)", r"([\s,;]+)", r"(\d+)"]), text)
    at, other = random.randrange(len(pieces)), random.choice(pieces)
    repeated = (f"{pieces[at]}\n" * random.choice(REPEATS))[:LONGEST_TEXT]
    pieces[at] = random.choice(["", other, repeated, pieces[at] + word(random), word(random), random.choice(NUMBERS)])
    return "".join(pieces)


def change_grid(random: Random, grid: Grid) -> Grid:
    """Change a cell or a row, of the grid or of its transpose."""
    is_turned = random.random() < 0.4
    rows = (_transposed(grid) if is_turned else [list(row) for row in grid]) or [[]]
    at = random.randrange(len(rows))
    row = rows[at] or [""]
    match random.randrange(12):
        case 0:
            del rows[at]
        case 1:
            rows.insert(at, random.choice([[], *rows]))
        case 2:
            random.shuffle(rows)
        case 3:
            rows[at:at] = random.choice(TABLES)[: random.choice([1, None])]
        case 4:
            rows[at] = [row[0], *[word(random)[:LONGEST_REPEATED]] * (len(row) - 1)]
        case 5:
            count = min(random.choice(REPEATS), MOST_CELLS // max(map(len, [row, *rows])))
            rows[at:at] = [[_counted_on(cell[:LONGEST_REPEATED], step) for cell in row] for step in range(count)]
        case 6:
            is_turned = not is_turned
        case _:
            row[random.randrange(len(row))] = random.choice([word(random), word(random), random.choice(row)])
            rows[at] = row
    return _transposed(rows) if is_turned else rows


def _counted_on(text: str, step: int) -> str:
    return re.sub(r"\d+", lambda number: str(int(number[0]) + step), text)


def _transposed(grid: Grid) -> Grid:
    width = min(max(map(len, grid), default=0), MOST_CELLS // max(len(grid), 1) + 1)
    return [[row[column] if column < len(row) else "" for row in grid] for column in range(width)]


def change_json(random: Random, document: Any) -> Any:
    """Replace, drop, repeat or move one value."""
    document = copy.deepcopy(document)
    slots, parents = [], [document]
    for parent in parents:
        for key in parent if isinstance(parent, dict) else range(len(parent)):
            slots.append((parent, key))
            if isinstance(parent[key], dict | list):
                parents.append(parent[key])
    if not slots:
        return document
    (parent, key), (other, other_key) = random.choice(slots), random.choice(slots)
    moved = copy.deepcopy(other[other_key])
    match random.randrange(8):
        case 0:
            del parent[key]
        case 1 if isinstance(parent, list):
            parent += [parent[key]] * min(random.choice(REPEATS), LONGEST_TEXT // len(repr(parent[key])))
        case 2 if isinstance(parent, dict):
            parent[random.choice([str(other_key), word(random)])] = moved
        case 3:
            parent[key] = random.choice([moved, [parent[key]], word(random)])
        case 4:
            parent[key] = copy.deepcopy(random.choice([each[k] for each, k in slots if k == key]))
        case _:
            parent[key] = copy.deepcopy(random.choice(JSON_VALUES))
    return document


def change_xml(random: Random, xml: bytes) -> bytes:
    """Drop, repeat or move an element, or change its text or an attribute."""
    try:
        root = ElementTree.fromstring(xml)
    except (ElementTree.ParseError, ValueError, LookupError):
        return change_bytes(random, xml)
    parent, element = random.choice([(parent, each) for parent in root.iter() for each in parent] or [(root, root)])
    match random.randrange(8):
        case 0 if element is not root:
            parent.remove(element)
        case 1 if element is not root:
            parent.extend([element] * min(random.choice(REPEATS), MOST_CELLS // len(list(element.iter()))))
        case 2:
            random.choice(list(root.iter())).append(copy.deepcopy(element))
        case 3 if element.attrib:
            del element.attrib[random.choice(list(element.attrib))]
        case 4 | 5 if element.attrib:
            element.set(random.choice(list(element.attrib)), word(random, XML_WORDS))
        case _:
            random.choice([each for each in root.iter() if each.text] or [element]).text = word(random, XML_WORDS)
    return ElementTree.tostring(root)
