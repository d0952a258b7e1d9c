"""Read the cobot benchmarks of Huang et al. (doi 10.1287/ijoc.2023.0279).

They are CSV files. Two rows give the numbers of stations, robots and tasks, and the task table follows.
"""

import csv
import re
from itertools import dropwhile

from hrcjax.errors import InputError
from hrcjax.formats.benchmarks import HUMAN, TextLine, lines_of, numbered_tasks
from hrcjax.model.faults import refuse
from hrcjax.model.problem import Line, Problem, Resource
from hrcjax.model.validate import size_faults

_PREAMBLE = re.compile(r'file name"? *([,;\t|]) *"?number of stations\W+number of robots\W+number of tasks', re.I)
_HEADER = ["task id", "human time", "robot time", "collaboration time", "predecessors"]


def is_cobot_csv(text: str) -> bool:
    return bool(_PREAMBLE.search(text[:1000]))


def read_cobot_csv(text: str) -> Problem:
    delimiter = _PREAMBLE.findall(text[:1000])[0]
    lines = dropwhile(lambda each: not _PREAMBLE.search(each[1]), lines_of(text))
    records = (TextLine(number, _cells(line, delimiter)) for number, line in lines)
    rows = [row for row in records if any(row.words)]
    if len(rows) < 3 or len(rows[1].words) < 4 or [word.lower() for word in rows[2].words[:5]] != _HEADER:
        raise InputError(f"The third row must be the header: {', '.join(_HEADER)}.")
    stations, robots, count = (TextLine(rows[1].line, [word]).whole() for word in rows[1].words[1:4])
    refuse(size_faults(count))
    if len(rows) - 3 != count:
        raise InputError(f"The file announces {count} tasks, but has {len(rows) - 3}.")
    times, arcs = [], []
    for expected, row in enumerate(rows[3:], 1):
        number, *row_times = TextLine(row.line, row.words[:4]).numbers(4)
        if number != expected:
            raise row.fault(f"expected task {expected}, found {number}.")
        times.append(row_times)
        arcs += [TextLine(row.line, [word, str(number)]) for word in re.findall(r"[^\s,;]+", " ".join(row.words[4:]))]
    tasks = numbered_tasks([("human",), ("robot1",), ("human", "robot1")], times, arcs)
    return Problem(Line(stations), (HUMAN, Resource("robot1", "robot", count=robots)), tasks)


def _cells(line: str, delimiter: str) -> list[str]:
    try:
        return [" ".join(cell.split()) for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))]
    except csv.Error as error:
        raise InputError(f"The file is not valid CSV: {error}.") from None
