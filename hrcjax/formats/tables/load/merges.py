"""Merged cells, whose value a file holds only once."""

from collections.abc import Iterable, Iterator, Mapping

from hrcjax.errors import InputError
from hrcjax.formats.tables.common.sheet import Row, Value

# The last row of each merged block, by the row (from 1) and the column (from 0) of its first cell.
Merges = Mapping[tuple[int, int], int]

_MOST_FILLED_CELLS = 1_000_000


def filled_down(rows: Iterable[Row], merges: Merges) -> Iterator[Row]:
    """Repeat the value of a merged block in each of its rows, in the block's first column."""
    spanning: dict[int, tuple[int, Value]] = {}  # by column: the last row of a block, and its value
    filled = 0
    for number, cells, _ in rows:
        spanning = {column: span for column, span in spanning.items() if span[0] >= number}
        filled += len(spanning)
        if filled > _MOST_FILLED_CELLS:
            raise InputError(f"The workbook has a sheet past the limit of {_MOST_FILLED_CELLS:,} merged cells.")
        spanning |= {c: (merges[number, c], value) for c, value in cells.items() if (number, c) in merges}
        yield Row(number, cells | {column: value for column, (_, value) in spanning.items()})
