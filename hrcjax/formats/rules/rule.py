"""The places that a rule may take in the workbook."""

from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from hrcjax.formats.tables.common.quoting import as_list
from hrcjax.formats.tables.common.sheet import Value
from hrcjax.formats.tables.rows.ids import TaskIds
from hrcjax.formats.tables.values.forms import Book, Form, Record
from hrcjax.formats.tables.values.rule_columns import ColumnCells
from hrcjax.model.problem import Problem, Task

Cell = str | float | None
Cells = Sequence[Cell]
Fields = dict[str, Any]


def task_groups(book: Book, ids: TaskIds, records: list[Record]) -> list[Any]:
    return [tuple(record.need("members", ids.listed) or ()) for record in records]


def pairs(keyword: str, records: list[Record], parser: Callable[[Value], Sequence[str]]) -> list[Any]:
    groups = [tuple(record.need("members", parser) or ()) for record in records]
    for record, members in zip(records, groups, strict=True):
        if members and len(members) != 2:
            record.fault("members", f"{keyword} takes two members, not {len(members)}.")
    return groups


def row_each(groups: Iterable[Sequence[str]]) -> Iterable[Cells]:
    return ([as_list(group)] for group in groups)


def with_task_field(problem: Problem, field: str, values: Mapping[str, Any]) -> Problem:
    """`values` are by the task's id."""
    tasks = (replace(task, **{field: values[task.id]}) if task.id in values else task for task in problem.tasks)
    return replace(problem, tasks=tuple(tasks))


class Column(NamedTuple):
    """A column of the task table, headed by its role. `read` adds it to the problem, or raises InputError.

    `needed_by` names the flags, objectives and layouts that cannot do without it.
    """

    role: str
    cell: Callable[[Problem, Task], Cell]
    read: Callable[[Problem, ColumnCells], Problem] | None = None
    needed_by: Sequence[str] = ()


class Setting(NamedTuple):
    """A row of the sheet Line. `kind` is whole, number, time, truth, names, layout or work; empty if read apart."""

    kind: str
    meaning: str


class Groups(NamedTuple):
    """Rows of the sheet Rules. `keyword` stands in their first cell, and names the problem's field."""

    keyword: str
    read: Callable[[Book, TaskIds, list[Record]], list[Any]] = task_groups
    rows: Callable[[Any], Iterable[Cells]] = row_each


class OwnSheet(NamedTuple):
    """`read` takes the book, ids, tasks, resources and time unit, and gives the problem's fields on this sheet."""

    title: str
    form: Form
    read: Callable[[Book, TaskIds, Sequence[str], Container[str], str | None], Fields] | None
    rows: Callable[[Problem], Iterable[Cells]]


class Rule(NamedTuple):
    """`guide` has lines for the sheet Read me, by the sheet that they explain. `columns` go on the sheet Tasks."""

    guide: Mapping[str, Sequence[str]] = {}
    settings: Mapping[str, Setting] = {}
    columns: Sequence[Column] = ()
    groups: Groups | None = None
    sheet: OwnSheet | None = None
