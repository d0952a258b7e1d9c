"""Which variants have each task, beside one time for all: a column of marks for each variant, or a list of them."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import partial

from hrcjax.errors import InputError
from hrcjax.formats.tables.common.cell_kinds import is_mark, is_yes
from hrcjax.formats.tables.common.rule_roles import ALL, phrase, plant_role
from hrcjax.formats.tables.common.sheet import Value, text_of
from hrcjax.formats.tables.values.numbers import is_not_finite, is_nothing
from hrcjax.formats.tables.values.rule_columns import ColumnCells, RuleColumns
from hrcjax.model.faults import shown, suggestion
from hrcjax.model.problem import Problem, Task
from hrcjax.rules.variants.formats import variant_named
from hrcjax.rules.variants.row_modes import only_on

_BETWEEN_NAMES = re.compile(r"\s*(?:[,;/|+&\n，、]|\s(?:and|und|et)\s)\s*")


def with_marks(problem: Problem, found: RuleColumns, is_needed: bool) -> Problem:
    """A variant that lacks a task gets the time 0."""
    names, columns = found.options.variants, found.table.columns
    marked = {c: name for c in columns.unused if (name := _marked_variant(columns.header.texts[c], names))}
    having: Mapping[str, Collection[str]] = {}
    if marked and not columns.of("variants"):
        with found.reading("variants", list(marked), is_needed):
            having = _marks([(name, found.cells(column)) for column, name in marked.items()], names)
    elif listing := found.candidates("variants"):
        with found.reading("variants", listing, is_needed):
            cells = found.only("variants", listing)
            if not names:
                raise cells.fault("variants need demands: --mix NAME=DEMAND,... or a sheet headed Variant and Demand.")
            having = cells.parsed(partial(_listed, names))
    return replace(problem, tasks=tuple(_only_on(task, having.get(task.id, names), names) for task in problem.tasks))


def _marked_variant(header: str, names: Sequence[str]) -> str | None:
    """Of a header such as "Sport" or "Model Sport"."""
    word, _, rest = header.partition(" ")
    return variant_named(header, names) or (variant_named(rest, names) if plant_role(word) == "variants" else None)


def _marks(columns: Sequence[tuple[str, ColumnCells]], names: Sequence[str]) -> dict[str, list[str]]:
    headed, first = [name for name, _ in columns], columns[0][1]
    for name in names:
        if headed.count(name) != 1:
            raise first.fault(f"the variant {shown(name)} needs one column of marks, and has {headed.count(name)}.")
    marks = {name: cells.parsed(_is_marked) for name, cells in columns}
    having = {task: [name for name in names if marks[name].get(task)] for task in first.rows}
    for task in (task for task, own in having.items() if not own):
        cause = f"task {shown(task)} has no mark, so it could be for every variant or for none. Mark or delete it."
        raise InputError(f"{first.sheet.place(first.rows[task].number, first.column)}: {cause}")
    return having


def _is_marked(value: Value) -> bool:
    if is_not_finite(value) or not is_mark(value):
        raise InputError(f"{shown(text_of(value))} is no mark. Write x or 1 where the variant has the task.")
    return is_yes(value)


def _listed(names: Sequence[str], value: Value) -> Sequence[str]:
    text = text_of(value)
    if name := variant_named(text, names):
        return [name]
    if is_nothing(value) or text == "*" or phrase(text) in ALL:
        return names
    items = [item for item in _BETWEEN_NAMES.split(text.strip("[]")) if item]
    words = [word for item in items for word in ([item] if variant_named(item, names) else item.split())]
    for word in (word for word in words or [text] if variant_named(word, names) is None):
        raise InputError(f"the variant {shown(word)} has no demand. {suggestion(word, names)}")
    return [variant_named(word, names) or word for word in words]


def _only_on(task: Task, having: Collection[str], names: Sequence[str]) -> Task:
    return replace(task, modes=tuple(only_on(mode, having, names) for mode in task.modes))
