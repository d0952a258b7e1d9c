"""Read a number as its format shows it. A workbook stores dates and times as plain numbers of days."""

import re
from datetime import date, datetime, time, timedelta
from functools import cache, lru_cache
from typing import TYPE_CHECKING, NamedTuple

from hrcjax.formats.tables.common.sheet import BrokenCell, Clock, Number
from hrcjax.formats.units import UNIT_NAMED

if TYPE_CHECKING:
    from pydantic import TypeAdapter

Shown = Number | Clock | date | BrokenCell

EPOCH_1900, EPOCH_1904 = date(1899, 12, 30), date(1904, 1, 1)
UNKNOWN_CLOCK = "h:mm"  # the most ambiguous format, so that the user is asked

# The formats that files name by number only (ECMA-376, 18.8.30), as simplified format codes.
BUILT_IN = {
    1: "0",
    2: "0.00",
    **dict.fromkeys([*range(14, 18), 22, *range(27, 32), 36, *range(50, 59)], "yyyy-mm-dd"),
    **dict.fromkeys([18, 20, 32, 34], "h:mm"),
    **dict.fromkeys([19, 21, 33, 35], "h:mm:ss"),
    45: "mm:ss",
    46: "[h]:mm:ss",
    47: "mm:ss.0",
}
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[(?![hms]+\])[^]]*\]')
_LAST_DAY = 2_900_000
_LARGEST = 1e300  # leaves room to turn days into seconds
_HOUR, _DAY = 3_600, 86_400
_LONGEST_CODE = 255  # as in Excel


class _Format(NamedTuple):
    """A parsed number format.

    `fields` are the date and time parts that it shows, out of y, d, h, m and s. `is_elapsed` is true for a duration
    such as [h]:mm. `padding` is the equivalent for Python's `format`, such as "03.0f" for 000.
    """

    fields: frozenset[str]
    is_elapsed: bool
    padding: str | None
    unit: str | None


@lru_cache(maxsize=1024)
def _parse(code: str) -> _Format:
    code = code[:_LONGEST_CODE].split(";")[0].lower()
    bare = _LITERAL.sub("", code).strip()
    label = "".join(quoted + escaped for quoted, escaped in _LITERAL.findall(code)).strip(" .")
    zeros = re.fullmatch(r"0{1,20}(?:\.(0{1,20}))?", bare)
    padding = f"0{len(bare)}.{len(zeros[1] or '')}f" if zeros else None
    fields = frozenset(re.findall("[ydhms]", bare.replace("mmm", "y")))
    return _Format(fields, "[" in bare, padding, UNIT_NAMED.get(label))


def as_shown(value: float, code: str, epoch: date = EPOCH_1900) -> Shown:
    fields, is_elapsed, padding, unit = _parse(code)
    if not abs(value) < _LARGEST:
        return BrokenCell(f"the cell holds {value:g} and no usable number.")
    if fields & {"y", "d"} and 1 <= value < _LAST_DAY:
        return epoch + timedelta(days=int(value))
    if fields:
        return Clock(round(value * _DAY, 6), _may_be_typed_as_minutes(value, fields, is_elapsed))
    text = f"{value:.15g}"  # a spreadsheet keeps 15 digits; the rest is the noise of its arithmetic
    if padding and float(format(value, padding)) == value:
        text = format(value, padding)
    return Number(float(text), text, unit)


def _may_be_typed_as_minutes(days: float, fields: frozenset[str], is_elapsed: bool) -> bool:
    """Whether the user may have meant minutes and seconds. A spreadsheet takes a typed 1:30 for 1 h 30 min."""
    if "h" in fields and "s" not in fields:
        return True
    seconds = round(days * _DAY, 6)
    is_too_long = seconds >= _DAY if "h" in fields else seconds >= _HOUR and not is_elapsed
    return is_too_long and not seconds % 60


def iso_as_shown(text: str, code: str, epoch: date) -> Shown:
    """A date, a time of day or a duration in ISO 8601 form."""
    if re.match(r"\d{4}-", text):
        return moment_as_shown(datetime.fromisoformat(text).replace(tzinfo=None), code, epoch)
    if re.match(r"-?P|\d+:\d\d:[\d.]+$", text):
        return moment_as_shown(_durations().validate_python(text), code, epoch)
    return moment_as_shown(time.fromisoformat(text), code, epoch)


def moment_as_shown(moment: date | time | timedelta, code: str, epoch: date) -> Shown:
    """Treat a date or a time like its number of days. A time may come as a date just after the epoch."""
    from openpyxl.utils.datetime import to_excel

    if isinstance(moment, date) and moment.year > epoch.year + 1:
        return date(moment.year, moment.month, moment.day)
    days = to_excel(moment, datetime.combine(epoch, time()))
    return as_shown(days, code if _parse(code).fields else UNKNOWN_CLOCK, epoch)


@cache
def _durations() -> "TypeAdapter[timedelta]":
    from pydantic import TypeAdapter

    return TypeAdapter(timedelta)
