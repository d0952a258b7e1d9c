import logging
from collections.abc import Sequence
from dataclasses import replace

from hrcjax.errors import InputError
from hrcjax.formats.rules.rule import Cell, Column, Rule, Setting, with_task_field
from hrcjax.formats.tables.common.quoting import as_item, as_list
from hrcjax.formats.tables.common.rule_roles import NEW, phrase
from hrcjax.formats.tables.common.sheet import Value, text_of, unquoted
from hrcjax.formats.tables.rows.ids import split_list
from hrcjax.formats.tables.values.forms import plain_text
from hrcjax.formats.tables.values.numbers import is_nothing
from hrcjax.formats.tables.values.rule_columns import ColumnCells
from hrcjax.model.faults import shown, suggestion
from hrcjax.model.problem import MAX_STATIONS, Problem, Task
from hrcjax.rules.today.station_order import natural_order, station_key
from hrcjax.shell import quoted
from hrcjax.text import counted

log = logging.getLogger("hrcjax")

_MOST_NAMES_TOLD = 12


def _cell(problem: Problem, task: Task) -> Cell:
    names = problem.line.station_names
    return as_item(names[task.today - 1]) if names and task.today else task.today


def _read(problem: Problem, cells: ColumnCells) -> Problem:
    order = cells.options.station_order or problem.line.station_names
    if not order:
        named = {task: name for task, name in cells.parsed(_name).items() if name}
        _check_not_headings(cells, list(named))
        if _are_places(list(named.values()), cells.is_template):
            return with_task_field(problem, "today", {task: int(name) for task, name in named.items()})
        order = _sorted(cells, list(named.values()))
    exact = {name: number for number, name in enumerate(order, 1)}
    alike = {station_key(name): number for name, number in exact.items()}

    def today(value: Value) -> int | None:
        number = exact.get(plain_text(value)) or alike.get(station_key(plain_text(value)))
        if number is None and (name := _name(value)):
            source = "--station-order" if cells.options.station_order else "station_names"
            raise InputError(f"{source} lacks the station {shown(name)}. {suggestion(name, order)}")
        return number

    problem = with_task_field(problem, "today", cells.parsed(today))
    log.info("Today's line has %s, in this order: %s.", counted(len(order), "station"), _told(order))
    return replace(problem, line=replace(problem.line, station_names=tuple(order)))


def _read_teams(problem: Problem, cells: ColumnCells) -> Problem:
    def team(value: Value) -> tuple[str, ...]:
        names = () if is_nothing(value) and not cells.is_template else split_list(text_of(value))
        for name in map(unquoted, names):
            if name not in problem.resource_named:
                raise InputError(f"there is no resource {shown(name)}. {suggestion(name, problem.resource_named)}")
        return tuple(map(unquoted, names))

    return with_task_field(problem, "today_by", cells.parsed(team))


def _name(value: Value) -> str | None:
    text = plain_text(value)
    return None if is_nothing(value) or text == "?" or phrase(text) in NEW else text


def _are_places(names: Sequence[str], is_template: bool) -> bool:
    """Numbers that count from 1. Others, such as 10, 20 and 30, are names."""
    numbers = {int(name) if name.isdecimal() and len(name) < 5 else 0 for name in names} or {1}
    return max(numbers) <= MAX_STATIONS and (min(numbers) == 1 or (is_template and min(numbers) > 0))


def _check_not_headings(cells: ColumnCells, placed: Sequence[str]) -> None:
    """Many people name a station only beside its first task."""
    names = {cells.rows[task].text(cells.column) for task in placed}
    blanks = [row for row in cells.rows.values() if not row.at(cells.column)]
    opens_table = placed[:1] == list(cells.rows)[:1]
    if opens_table and len(names) == len(placed) <= len(blanks) and not cells.is_vouched_for:
        raise cells.fault(
            "a task without a station could be new, or at the station above it. "
            "Fill in each task's station, or give --station-order if they are new."
        )


def _sorted(cells: ColumnCells, names: Sequence[str]) -> tuple[str, ...]:
    order = natural_order(names)
    if order is None:
        raise cells.fault(
            f"the names of today's stations do not sort into an order: {_told(list(dict.fromkeys(names)))}. "
            f"List them along the line, as in --station-order {quoted('FIRST,SECOND,THIRD')}."
        )
    if len(order) > MAX_STATIONS:
        raise cells.fault(f"{len(order):,} stations are past the limit of {MAX_STATIONS:,} stations.")
    return tuple(order)


def _told(names: Sequence[str]) -> str:
    return ", ".join(map(shown, names[:_MOST_NAMES_TOLD])) + ", ..." * (len(names) > _MOST_NAMES_TOLD)


RULE = Rule(
    guide={
        "Tasks": [
            "today: the number or name of the station that does the task now. Blank: the task is new.",
            "today_by: the team that does it now, such as human; robot. Blank: a human alone, where one can.",
        ]
    },
    settings={
        "max_moves": Setting("whole", "Most tasks that may leave today's station. Blank: any number."),
        "station_names": Setting("names", "Today's stations in order, such as Prepare; Weld. Blank: by their numbers."),
    },
    columns=[
        Column("today", _cell, _read, needed_by=("max_moves", "moves", "station_order")),
        Column("today_by", lambda problem, task: as_list(task.today_by), _read_teams),
    ],
)
