from hrcjax.errors import InputError
from hrcjax.formats.rules.rule import Column, Rule, with_task_field
from hrcjax.formats.tables.common.sheet import Value, text_of
from hrcjax.formats.tables.values.numbers import is_left_out
from hrcjax.formats.tables.values.rule_columns import ColumnCells
from hrcjax.model.problem import MAX_COPIES, Problem


def _read(problem: Problem, cells: ColumnCells) -> Problem:
    def copies(value: Value) -> int:
        count = 1 if is_left_out(value) else cells.numbers.whole(value)
        if not 1 <= count <= MAX_COPIES:
            raise InputError(f"copies must be from 1 to {MAX_COPIES}, not {text_of(value)}.")
        return count

    return with_task_field(problem, "copies", cells.parsed(copies))


RULE = Rule(
    guide={"Tasks": [f"copies: how often the task's station may be built, up to {MAX_COPIES}. Blank: once."]},
    columns=[Column("copies", lambda problem, task: task.copies if task.copies > 1 else None, _read)],
)
