"""Strain in the task table (one column for a human alone, one for a human with a robot) and on the sheet Modes."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from hrcjax.formats.tables.common.cell_kinds import is_left_out
from hrcjax.formats.tables.common.vocabulary import combined, phrases
from hrcjax.formats.tables.hooks import CellValue, ModeColumn, RuleColumn, Setting, TableHooks
from hrcjax.formats.tables.values.rule_columns import ColumnCells
from hrcjax.model.problem import Mode, Problem, Task

_STRAIN = phrases("""strain, ergonomic, ergonomics, ergo, ergonomic risk, ergonomic load, physical load, eaws,
    belastung, ergonomie, ergonomiepunkte, pénibilité, ergonomía, esfuerzo, esforço, sforzo, belasting, obciążenie,
    zátěž, эргономика, ergonomi, zorlanma, công thái học, 劳动强度, 负担, 負担, 작업부하""")
_HEADERS = combined(_STRAIN, phrases("score, points, index, human, manual, operator, punkte, puntos"))
_TOGETHER = phrases("both, together, collaborative, with cobot, with robot, gemeinsam, mrk")
_BOTH_HEADERS = combined(_STRAIN, _TOGETHER) - _HEADERS
_NEEDED_BY = ("max_strain", "strain")
_ALONE, _BOTH = ["human"], ["human", "robot"]


def _read(teams: Sequence[list[str]], problem: Problem, cells: ColumnCells) -> Problem:
    """Give the column's strain to the modes of these kinds of team, unless they have one already."""
    points = cells.parsed(lambda value: None if is_left_out(value) else cells.numbers.number(value))

    def strained(task: Task, mode: Mode) -> Mode:
        takes_it = mode.strain is None and problem.kinds(mode.by) in teams
        return replace(mode, strain=points.get(task.id)) if takes_it else mode

    tasks = (replace(task, modes=tuple(strained(task, mode) for mode in task.modes)) for task in problem.tasks)
    return replace(problem, tasks=tuple(tasks))


def _strains_of_team(team: list[str], problem: Problem, task: Task) -> set[float | None]:
    return {mode.strain for mode in task.modes if problem.kinds(mode.by) == team}


def _column_strains(problem: Problem, task: Task) -> tuple[float | None, float | None]:
    """The strain of a human alone and of a human with a robot, each only if all such modes of the task agree."""
    alone, both = (_strains_of_team(team, problem, task) for team in (_ALONE, _BOTH))
    of_both = next(iter(both)) if len(both) == 1 else None
    return next(iter(alone)) if len(alone) == 1 and None not in both else None, of_both


def _mode_cell(problem: Problem, task: Task, mode: Mode) -> float | None:
    """The strain to write on the sheet Modes. None if the sheet Tasks already gives this value."""
    alone, both = _column_strains(problem, task)
    kinds = problem.kinds(mode.by)
    given = alone if kinds == _ALONE else both if kinds == _BOTH else None
    return None if mode.strain == given else mode.strain


def _alone_cell(problem: Problem, task: Task) -> CellValue:
    return _column_strains(problem, task)[0]


def _both_cell(problem: Problem, task: Task) -> CellValue:
    alone, both = _column_strains(problem, task)
    return None if both == alone else both


HOOKS = TableHooks(
    columns=[
        RuleColumn(
            "strain:both", _BOTH_HEADERS, _both_cell, partial(_read, [_BOTH]), _NEEDED_BY, label="Strain together"
        ),
        RuleColumn("strain", _HEADERS, _alone_cell, partial(_read, [_ALONE, _BOTH]), _NEEDED_BY),
    ],
    mode_columns=[ModeColumn("strain", _mode_cell, lambda book: book.numbers.number)],
    settings={"max_strain": Setting("number", "Most strain on one human, summed over their tasks. Blank: any.")},
    guide={
        "Tasks": ["strain: the human's ergonomic points, on your own scale. strain:both: with a robot, if it differs."]
    },
)
