"""The column that lists the stations at which a task is allowed."""

import re

from hrcjax.errors import InputError
from hrcjax.formats.tables.common.cell_kinds import says_none
from hrcjax.formats.tables.common.sheet import Value, text_of
from hrcjax.formats.tables.common.vocabulary import phrases
from hrcjax.formats.tables.hooks import CellValue, RuleColumn, TableHooks, with_task_field
from hrcjax.formats.tables.values.rule_columns import RuleColumns
from hrcjax.model.faults import shown
from hrcjax.model.problem import MAX_STATIONS, Problem, Task

_HEADERS = phrases("""stations, allowed stations, allowed station, permitted stations, eligible stations,
    possible stations, fixed station, only at, only at station, only at stations, station restriction,
    erlaubte stationen, postes autorises, estaciones permitidas""")


def _station_numbers(value: Value) -> list[int]:
    """Parse a list such as `1; 3-5`."""
    text = re.sub(r"\s*(?:[-–]|\.\.)\s*", "-", text_of(value))
    if says_none(value) or text.lower() in ("any", "all"):
        return []
    stations: list[int] = []
    for item in re.findall(r"[^\s,;|/\[\]]+", text):
        match = re.fullmatch(r"(\d{1,4})(?:\.0)?(?:-(\d{1,4}))?", item)
        if not match or not 1 <= int(match[1]) <= int(match[2] or match[1]) <= MAX_STATIONS:
            raise InputError(f"{shown(text_of(value))} is no list of stations from 1 to {MAX_STATIONS:,}, like 1; 3-5.")
        stations += range(int(match[1]), int(match[2] or match[1]) + 1)
    return stations


def _add_column(problem: Problem, found: RuleColumns) -> Problem:
    allowed: dict[str, dict[int, None]] = {}
    for task, station in found.table.listed("stations", _station_numbers):
        allowed.setdefault(task, {})[station] = None
    return with_task_field(problem, "stations", {task: tuple(stations) for task, stations in allowed.items()})


def _cell(problem: Problem, task: Task) -> CellValue:
    return "; ".join(map(str, task.stations))


_COLUMN = RuleColumn(
    "stations", _HEADERS, _cell, is_text=True, header="allowed stations", label="Allowed stations", holds="list"
)
HOOKS = TableHooks(
    columns=[_COLUMN],
    guide={"Tasks": ["allowed stations: where the task may be done, counted from 1, such as 1; 3-5. Blank: anywhere."]},
    finish=_add_column,
)
