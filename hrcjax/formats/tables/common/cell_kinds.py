"""Cells that say yes or no."""

from collections.abc import Sequence

from hrcjax.formats.tables.common.sheet import Row, Value, text_of
from hrcjax.formats.tables.common.vocabulary import YES, fold
from hrcjax.formats.tables.values.numbers import is_nothing, is_zero

FEWEST_IN_MATRIX = 3
_LABEL_COLUMNS = 3


def is_yes(value: Value) -> bool:
    return fold(text_of(value)) in YES


def is_mark(value: Value) -> bool:
    """A matrix may mirror each 1 with a -1."""
    return is_yes(value) or is_nothing(value) or is_zero(value) or text_of(value) == "-1"


def matrix_columns(top: Row, below: Sequence[Row]) -> set[int]:
    """The columns of marks that `top` heads with the labels of the rows below. Such ids are no headers."""
    if len(top.cells) < FEWEST_IN_MATRIX:
        return set()
    for side in sorted({min(row.cells) + step for row in below[:1] for step in range(_LABEL_COLUMNS)}):
        labels = {row.text(side): row for row in below if side in row.cells}
        named = [column for column in top.cells if column > side and top.text(column) in labels]
        if len(named) >= max(FEWEST_IN_MATRIX, len(labels) / 2):
            rows = [labels[label] for label in {top.text(column) for column in named}]
            marked = (c for c in top.cells if c >= named[0] and all(is_mark(row.at(c)) for row in rows))
            if (columns := set(marked)) >= set(named):
                return columns
    return set()
