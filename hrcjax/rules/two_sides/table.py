import logging

from hrcjax.errors import InputError
from hrcjax.formats.rules.rule import Column, Rule, with_task_field
from hrcjax.formats.tables.common.rule_roles import SIDE_NAMED, phrase
from hrcjax.formats.tables.common.sheet import Value, text_of
from hrcjax.formats.tables.values.numbers import is_nothing
from hrcjax.formats.tables.values.rule_columns import ColumnCells
from hrcjax.model.faults import shown
from hrcjax.model.problem import Problem

log = logging.getLogger("hrcjax")


def _word(value: Value) -> str:
    word = "either" if is_nothing(value) else phrase(text_of(value)).removesuffix(" side")
    if word not in SIDE_NAMED:
        raise InputError(f"{shown(text_of(value))} is no side. Write left, right or either, or L, R or E.")
    return word


def _read(problem: Problem, cells: ColumnCells) -> Problem:
    words = cells.parsed(_word)
    sides = {task: SIDE_NAMED[word] for task, word in words.items()}
    if {"d", "e"} <= set(words.values()) and "left" not in sides.values():
        raise cells.fault("beside D, an E could be esquerda (left) or either. Write the sides out.")
    if any(sides.values()) and "two-sided" not in (problem.line.layout, *cells.options.asked_for):
        log.info("The tasks' sides bind only with --layout two-sided.")
    return with_task_field(problem, "side", sides)


RULE = Rule(
    guide={"Tasks": ["side: left or right, on a two-sided line. Blank: either."]},
    columns=[Column("side", lambda problem, task: task.side, _read, needed_by=("two-sided",))],
)
