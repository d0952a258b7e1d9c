"""The column that names the kind of machine that a task needs."""

from hrcjax.formats.tables.common.cell_kinds import may_be_time, says_none
from hrcjax.formats.tables.common.quoting import as_json_string, as_text, plain_text
from hrcjax.formats.tables.common.sheet import Value, text_of
from hrcjax.formats.tables.common.vocabulary import combined, loose_key, phrase, phrases
from hrcjax.formats.tables.hooks import CellValue, RuleColumn, Setting, TableHooks, with_task_field
from hrcjax.formats.tables.values.rule_columns import ColumnCells
from hrcjax.model.problem import Problem, Task

_MACHINE = phrases("""machine, machines, m/c, mc, equipment, maschine, betriebsmittel, máquina, macchina, maszyna,
    stroj, maskin, станок, машина, оборудование, makine, makina, máy, thiết bị, mesin, 机器, 设备, 机种, 設備, 機械,
    설비, 기계""")
_KIND = phrases("type, kind, name, used, required, typ, type de, tipo de, tipo di, tipo, loại, tipi, jenis, 类型")
_BY_HAND = phrases("manual, manually, hand, by hand, handwork, manuell, manuel, a mano, elle, thủ công, 手工, 手作業")
_HEADERS = combined(_MACHINE, _KIND) | phrases("maschinentyp, maschinenart")


def _means_no_machine(value: Value) -> bool:
    text = text_of(value)
    return says_none(value) or (phrase(text) in _BY_HAND and not text.startswith('"'))


def _cell(problem: Problem, task: Task) -> CellValue:
    return task.machine and (as_json_string if _means_no_machine(task.machine) else as_text)(task.machine)


def _read(problem: Problem, cells: ColumnCells) -> Problem:
    values = {task: value for task, value in cells.parsed(lambda value: value).items() if not _means_no_machine(value)}
    are_numbers = all(may_be_time(each) and not phrase(text_of(each)).strip("0123456789 s") for each in values.values())
    if values and are_numbers and not cells.is_certain:
        raise cells.fault("numbers could be a machine's times, or its kinds. For kinds, give --column machine=HEADER.")
    names = {task: plain_text(value) for task, value in values.items()}
    if not cells.context.is_template:  # Overlock and overlock are one kind
        spellings: dict[str, str] = {}
        names = {task: spellings.setdefault(loose_key(name), name) for task, name in names.items()}
    return with_task_field(problem, "machine", names)


HOOKS = TableHooks(
    guide={"Tasks": ["machine: the kind of machine that the task needs, such as overlock. Blank: none."]},
    settings={"max_machines": Setting("whole", "Most kinds of machine at one station. Blank: any number.")},
    columns=[RuleColumn("machine", _HEADERS, _cell, _read, needed_by=["max_machines"], is_text=True)],
)
