"""The column that puts a task on the left or the right side of the line."""

from hrcjax.errors import InputError
from hrcjax.formats.tables.common.cell_kinds import says_none
from hrcjax.formats.tables.common.sheet import Value, text_of
from hrcjax.formats.tables.common.vocabulary import combined, phrase, phrases
from hrcjax.formats.tables.hooks import RuleColumn, Setting, TableHooks, with_task_field
from hrcjax.formats.tables.values.rule_columns import ColumnCells
from hrcjax.model.faults import shown
from hrcjax.model.problem import Problem, Side

_SIDE = phrases("""side, l/r, l/r/e, lre, direction, seite, côté, lado, lato, zijde, kant, strona, strana, sida,
    сторона, taraf, yön, phía, bên, sisi, 侧, 方位, 左右, 側, 방향""")
_SIDES: dict[Side | None, str] = {
    "left": """l, lh, left, li, links, g, gauche, i, izquierda, izquierdo, esquerda, esquerdo, sx, sinistra, lewa,
        vlevo, vänster, л, лево, левая, слева, sol, trái, kiri, 左, 左侧, 左側, 왼쪽, 좌""",
    "right": """r, rh, right, re, rechts, d, droite, droit, derecha, derecho, direita, direito, dx, destra, prawa,
        vpravo, höger, п, право, правая, справа, sağ, phải, kanan, 右, 右侧, 右側, 오른쪽, 우""",
    None: """e, either, any, both, b, l/r, r/l, lr, egal, beide, beliebig, indifférent, cualquiera, ambos, qualquer,
        entrambi, dowolna, любая, farketmez, 任意, 両側""",
}
_SIDE_NAMED = {word: side for side, words in _SIDES.items() for word in phrases(words)}
_HEADERS = combined(_SIDE, phrases("task, work, line, operation, operator"))


def _word(value: Value) -> str:
    word = "either" if says_none(value) else phrase(text_of(value)).removesuffix(" side")
    if word not in _SIDE_NAMED:
        raise InputError(f"{shown(text_of(value))} is no side. Write left, right or either, or L, R or E.")
    return word


def _read(problem: Problem, cells: ColumnCells) -> Problem:
    words = cells.parsed(_word)
    sides = {task: _SIDE_NAMED[word] for task, word in words.items()}
    if {"d", "e"} <= set(words.values()) and "left" not in sides.values():
        raise cells.fault("beside D, an E could be esquerda (left) or either. Write the sides out.")
    if any(sides.values()) and "two-sided" not in (problem.line.layout, *cells.context.options.asked_for):
        cells.context.remarks.info("The tasks' sides bind only with --layout two-sided.")
    return with_task_field(problem, "side", sides)


HOOKS = TableHooks(
    settings={"layout": Setting("choice", "two-sided needs parallel work.")},
    guide={"Tasks": ["side: left or right, on a two-sided line. Blank: either."]},
    columns=[RuleColumn("side", _HEADERS, lambda problem, task: task.side, _read, needed_by=["two-sided"])],
)
