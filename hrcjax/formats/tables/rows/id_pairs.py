"""Parse pairs of tasks in one cell, such as `1, 2`, `(1, 2) (2, 3)` or `A -> B`."""

import re
from itertools import pairwise

from hrcjax.formats.tables.common.sheet import Value
from hrcjax.formats.tables.rows.ids import TaskIds

_ARROW = re.compile(r"[-=–—]*>|[→⇒➔➜⟶≺]|\s(?:before|precedes)\s")
_ARROW_BACK = re.compile(r"<[-=–—]+|[←⇐⟵]|\s(?:after|follows)\s")
_WITHIN_PAIR = re.compile(r"\s*[,;:/|<–—-]\s*|\s+to\s+|\s+")
_BETWEEN_PAIRS = [
    re.compile(pattern) for pattern in (r"[;\r\n|]", r"(?<=[)\]}])\s*,?\s*(?=[(\[{])", r",\s", r",", r"\s")
]
_BRACKETS = "()[]{} \t"
_LONGEST_PAIR = 300

Pair = tuple[str, str]


def has_arrow(value: Value) -> bool:
    return isinstance(value, str) and any(arrow.search(value[:_LONGEST_PAIR]) for arrow in (_ARROW, _ARROW_BACK))


def pairs_in(value: Value, ids: TaskIds) -> list[Pair]:
    """The pairs in a cell, as written, except that `2 <- 1` gives (1, 2). Empty unless the whole cell is understood."""
    if not isinstance(value, str):
        return []
    if pairs := _pairs(value, ids):
        return pairs
    for separator in _BETWEEN_PAIRS:
        pieces = [piece for piece in separator.split(value) if piece.strip()]
        if len(pieces) > 1 and all(found := [_pairs(piece, ids) for piece in pieces]):
            return [pair for pairs in found for pair in pairs]
    return []


def _pairs(text: str, ids: TaskIds) -> list[Pair]:
    text = text.strip(_BRACKETS)
    if len(text) > _LONGEST_PAIR:
        return []
    for arrow, step in ((_ARROW, 1), (_ARROW_BACK, -1)):
        if len(parts := arrow.split(text)[::step]) > 1:
            chain = [ids.try_parse_list(part.strip()) for part in parts]
            # In "1 -> 2; 3 -> 4", what stands between the arrows is the end of one pair and the start of the next.
            if not all(chain) or any(len(tasks) > 1 for tasks in chain[1:-1]):
                return []
            return [(a, b) for earlier, later in pairwise(chain) for a in earlier for b in later]
    halves = (
        (ids.try_parse_list(text[: gap.start()]), ids.try_parse_list(text[gap.end() :]))
        for gap in _WITHIN_PAIR.finditer(text)
    )
    readings = {(first[0], second[0]) for first, second in halves if len(first) == len(second) == 1}
    return list(readings) if len(readings) == 1 else []
