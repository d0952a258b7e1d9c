from hrcjax.formats.rules.rule import Cell, Column, Rule, Setting, with_task_field
from hrcjax.formats.tables.common.quoting import as_text, quoted
from hrcjax.formats.tables.common.rule_roles import BY_HAND, phrase
from hrcjax.formats.tables.common.sheet import Value, text_of
from hrcjax.formats.tables.rows.ids import loose
from hrcjax.formats.tables.values.forms import plain_text
from hrcjax.formats.tables.values.numbers import is_nothing, may_be_time
from hrcjax.formats.tables.values.rule_columns import ColumnCells
from hrcjax.model.problem import Problem, Task


def _is_none(value: Value) -> bool:
    text = text_of(value)
    return is_nothing(value) or (phrase(text) in BY_HAND and not text.startswith('"'))


def _cell(problem: Problem, task: Task) -> Cell:
    return task.machine and (quoted if _is_none(task.machine) else as_text)(task.machine)


def _read(problem: Problem, cells: ColumnCells) -> Problem:
    values = {task: value for task, value in cells.parsed(lambda value: value).items() if not _is_none(value)}
    is_figures = all(
        may_be_time(value) and not phrase(text_of(value)).strip("0123456789 s") for value in values.values()
    )
    if values and is_figures and not cells.is_vouched_for:
        raise cells.fault("numbers could be a machine's times, or its kinds. For kinds, give --column machine=HEADER.")
    names = {task: plain_text(value) for task, value in values.items()}
    if not cells.is_template:  # Overlock and overlock are one kind
        spellings: dict[str, str] = {}
        names = {task: spellings.setdefault(loose(name), name) for task, name in names.items()}
    return with_task_field(problem, "machine", names)


RULE = Rule(
    guide={"Tasks": ["machine: the kind of machine that the task needs, such as overlock. Blank: none."]},
    settings={"max_machines": Setting("whole", "Most kinds of machine at one station. Blank: any number.")},
    columns=[Column("machine", _cell, _read, needed_by=("max_machines",))],
)
