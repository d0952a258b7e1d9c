"""Numbered columns of stopwatch readings."""

import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import chain, pairwise

from hrcjax.formats.tables.common.headings import LINK_ROLES, TIME_ROLES
from hrcjax.formats.tables.common.sheet import Row
from hrcjax.formats.tables.common.vocabulary import NOT_READINGS, READINGS, fold, meanings_of, words_of
from hrcjax.formats.tables.values.numbers import rough_amount
from hrcjax.formats.units import UNIT_NAMED

_NUMBER = re.compile(r"(?<!\d)(\d{1,3})(?:st|nd|rd|th|er|e|º|ª)?(?!\d)")
# Under a word that is not known, it takes this many columns, whose cells differ by no more than this factor.
_FEWEST_UNNAMED, _WIDEST_SPREAD = 3, 2
_ROUNDING = 0.02
# Fewer tasks than this come in the order of their times by chance.
_FEWEST_RISING_THROUGHOUT, _FEWEST_RISING_IN_EACH_CYCLE = 3, 6


def reading_columns(headers: Mapping[int, str], rows: Sequence[Row]) -> list[int]:
    """Columns of times whose headers are the same but for a number that counts from 1."""
    series: dict[str, dict[int, int]] = {}
    for column, text in headers.items():
        if number := _NUMBER.search(text):
            series.setdefault(fold(_NUMBER.sub(" ", text, count=1)).strip(), {})[column] = int(number[1])
    found = [
        list(numbers)
        for stem, numbers in series.items()
        if len(numbers) > 1
        and sorted(numbers.values()) == list(range(1, len(numbers) + 1))
        and _are_readings(stem, list(_amounts(list(numbers), rows).values()))
    ]
    return found[0] if len(found) == 1 else []


def _amounts(columns: Sequence[int], rows: Sequence[Row]) -> dict[int, list[float]]:
    """The readings of each row that has any, by its index."""
    amounts = ([amount for column in columns if (amount := rough_amount(row.at(column)))] for row in rows)
    return {index: each for index, each in enumerate(amounts) if each}


def _are_readings(stem: str, amounts: Sequence[Sequence[float]]) -> bool:
    words = dict(zip(words_of(stem[:200]), meanings_of(stem), strict=True))
    if not amounts or {*words.values()} & {"other", *TIME_ROLES, *LINK_ROLES} or words.keys() & NOT_READINGS:
        return False
    if all(meaning not in (None, "task") or word in READINGS or word in UNIT_NAMED for word, meaning in words.items()):
        return True
    close = sum(len(each) >= _FEWEST_UNNAMED and max(each) <= _WIDEST_SPREAD * min(each) for each in amounts)
    return close > len(amounts) / 2


def holds_their(
    figure: Callable[[list[float]], float], column: int, readings: Sequence[int], rows: Sequence[Row]
) -> bool:
    """Whether most cells of the column are that figure, such as the mean, of the readings beside them."""
    amounts = _amounts(readings, rows)
    hits = (math.isclose(rough_amount(rows[i].at(column)), figure(a), rel_tol=_ROUNDING) for i, a in amounts.items())
    return sum(hits) > len(amounts) / 2


def is_running_clock(readings: Sequence[int], rows: Sequence[Row]) -> bool:
    """Whether the watch ran on from task to task, through all cycles or through each."""
    rows = [row for row in rows if {"total", "average"}.isdisjoint(meanings_of(row.text(min(row.cells))))]
    cycles = [[amount for row in rows if (amount := rough_amount(row.at(column)))] for column in readings]
    if len(cycles[0]) >= _FEWEST_RISING_IN_EACH_CYCLE and all(map(_rises, cycles)):
        return True
    return len(cycles[0]) >= _FEWEST_RISING_THROUGHOUT and _rises(chain(*cycles))


def _rises(amounts: Iterable[float]) -> bool:
    return all(a < b for a, b in pairwise(amounts))
