"""Helpers for all benchmark formats, and the two formats without tags: Scholl's `.IN2` and worker time matrices."""

import io
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from hrcjax.errors import InputError
from hrcjax.model.faults import refuse, shown
from hrcjax.model.problem import Line, Mode, Problem, Resource, Task
from hrcjax.model.validate import size_faults

Team = tuple[str, ...]

HUMAN = Resource("human", "human")
# These times mean that a team cannot do the task. A threshold would be wrong, because real times above 10000 occur.
_CANNOT = {10_000, 99_999, 100_000, -1, float("inf")}
BARE_LIST = "a bare list of times. A task table also needs a header, and a column of ids or names."


class TextLine(NamedTuple):
    """A line of a benchmark file, split into words."""

    line: int
    words: list[str]

    def fault(self, cause: str) -> InputError:
        return InputError(f"line {self.line}: {cause}")

    def numbers(self, count: int) -> list[float]:
        if len(self.words) != count:
            raise self.fault(f"expected {count} numbers, found {len(self.words)}: {shown(' '.join(self.words))}.")
        return [self.number(word) for word in self.words]

    def number(self, word: str) -> float:
        try:
            value = float(word)
        except ValueError:
            raise self.fault(f"{shown(word)} is not a number.") from None
        return int(value) if value.is_integer() else value

    def whole(self) -> int:
        [value] = self.numbers(1)
        if not isinstance(value, int) or value < 0:
            raise self.fault(f"{shown(self.words[0])} is not a whole number of 0 or more.")
        return value


Sections = dict[str, list[TextLine]]  # the lines of a tagged file, by tag


def lines_of(text: str) -> Iterator[tuple[int, str]]:
    """The lines that are not blank, with their numbers."""
    numbered = enumerate(io.StringIO(text, newline=None), 1)
    return ((number, line.strip()) for number, line in numbered if not line.isspace())


def split_line(number: int, line: str) -> TextLine:
    return TextLine(number, line.replace(",", " ").split())


def numbered_tasks(
    teams: Sequence[Team], times: Sequence[Sequence[float]], arcs: Iterable[TextLine]
) -> tuple[Task, ...]:
    """Make the tasks "1" to "n" from `times[task][team]`. Each of `arcs` holds a predecessor and its successor."""
    after: dict[float, dict[str, None]] = {number: {} for number in range(1, len(times) + 1)}
    for arc in arcs:
        first, second = arc.numbers(2)
        for end in (first, second):
            if end not in after:
                raise arc.fault(f"there is no task {end}: the tasks are 1 to {len(times)}.")
        after[second][str(first)] = None
    cannot = _CANNOT if len(teams) > 1 else ()
    modes = ([Mode(team, time) for team, time in zip(teams, row, strict=True) if time not in cannot] for row in times)
    return tuple(Task(str(number), tuple(each), tuple(after[number])) for number, each in enumerate(modes, 1))


def is_untagged(text: str) -> bool:
    """Whether the text starts with a count, followed by numbers or by nothing."""
    return bool(re.match(r"\s*\d+[^\S\r\n]*(\Z|[\r\n]\s*(\Z|[-\d]|inf\b))", text, re.IGNORECASE))


def read_untagged(text: str) -> Problem:
    """A count n, then n rows of times, then arcs up to an optional `-1,-1`."""
    try:
        return _read_untagged(text)
    except InputError as error:
        if all(re.fullmatch(r"\d+(\.\d+)?", line) for _, line in lines_of(text)):
            raise InputError(f"{error}\nUnless its first number counts the others, this is {BARE_LIST}") from None
        raise


def _read_untagged(text: str) -> Problem:
    lines = (split_line(number, line) for number, line in lines_of(text))
    count = next(lines).whole()
    refuse(size_faults(count))
    rows = list(islice(lines, count))
    if not rows or len(rows) < count:
        raise InputError(f"The file announces {count} tasks, but has times for {len(rows)}. It may be cut off.")
    width = len(rows[0].words)
    refuse(size_faults(count, width))
    if width == 1:
        resources, line = [HUMAN], Line(work="single")
    else:
        resources = [Resource(f"worker{number}", "human", count=1) for number in range(1, width + 1)]
        line = Line(stations=width, work="single")
    times = [row.numbers(width) for row in rows]
    tasks = numbered_tasks([(resource.name,) for resource in resources], times, _until_end_marker(lines))
    return Problem(line, tuple(resources), tasks)


def _until_end_marker(lines: Iterable[TextLine]) -> Iterator[TextLine]:
    for each in lines:
        if each.words[:1] == ["-1"]:
            return
        yield each
