"""The column that says how many parallel copies of a task's station are allowed."""

from hrcjax.errors import InputError
from hrcjax.formats.tables.common.cell_kinds import is_left_out
from hrcjax.formats.tables.common.sheet import Value, text_of
from hrcjax.formats.tables.common.vocabulary import combined, phrases
from hrcjax.formats.tables.hooks import CellValue, RuleColumn, TableHooks, with_task_field
from hrcjax.formats.tables.values.rule_columns import ColumnCells
from hrcjax.model.problem import MAX_COPIES, Problem, Task

_WORDS = phrases("""copies, parallel stations, parallel workstations, duplicates, kopien, parallelstationen,
    postes parallèles, copias, copie, kopieën, kopie, копии, kopya, bản sao, 并行工位, 並列数""")


def _read(problem: Problem, cells: ColumnCells) -> Problem:
    def copies(value: Value) -> int:
        count = 1 if is_left_out(value) else cells.numbers.whole(value)
        if not 1 <= count <= MAX_COPIES:
            raise InputError(f"copies must be from 1 to {MAX_COPIES}, not {text_of(value)}.")
        return count

    return with_task_field(problem, "copies", cells.parsed(copies))


def _cell(problem: Problem, task: Task) -> CellValue:
    return task.copies if task.copies > 1 else None


HOOKS = TableHooks(
    columns=[RuleColumn("copies", combined(_WORDS, phrases("max, most, allowed, station")), _cell, _read)],
    guide={"Tasks": [f"copies: how often the task's station may be built, up to {MAX_COPIES}. Blank: once."]},
)
