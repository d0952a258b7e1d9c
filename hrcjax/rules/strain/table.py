from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from hrcjax.formats.rules.rule import Cell, Column, Rule, Setting
from hrcjax.formats.tables.values.numbers import is_left_out
from hrcjax.formats.tables.values.rule_columns import ColumnCells
from hrcjax.model.problem import Mode, Problem, Task

_ALONE, _BOTH = ["human"], ["human", "robot"]


def _read(teams: Sequence[list[str]], problem: Problem, cells: ColumnCells) -> Problem:
    """For the modes of such teams that have no strain yet."""
    points = cells.parsed(lambda value: None if is_left_out(value) else cells.numbers.number(value))

    def strained(task: Task, mode: Mode) -> Mode:
        takes_it = mode.strain is None and problem.kinds(mode.by) in teams
        return replace(mode, strain=points.get(task.id)) if takes_it else mode

    tasks = (replace(task, modes=tuple(strained(task, mode) for mode in task.modes)) for task in problem.tasks)
    return replace(problem, tasks=tuple(tasks))


def _shared_by(team: list[str], problem: Problem, task: Task) -> set[float | None]:
    return {mode.strain for mode in task.modes if problem.kinds(mode.by) == team}


def _in_columns(problem: Problem, task: Task) -> tuple[float | None, float | None]:
    """The strain of a human alone and that beside a robot, as far as all such modes of the task agree."""
    alone, both = (_shared_by(team, problem, task) for team in (_ALONE, _BOTH))
    of_both = next(iter(both)) if len(both) == 1 else None
    return next(iter(alone)) if len(alone) == 1 and None not in both else None, of_both


def own_strain(problem: Problem, task: Task, mode: Mode) -> float | None:
    """The mode's strain, unless the task's columns give it."""
    alone, both = _in_columns(problem, task)
    kinds = problem.kinds(mode.by)
    given = alone if kinds == _ALONE else both if kinds == _BOTH else None
    return None if mode.strain == given else mode.strain


def _alone_cell(problem: Problem, task: Task) -> Cell:
    return _in_columns(problem, task)[0]


def _both_cell(problem: Problem, task: Task) -> Cell:
    alone, both = _in_columns(problem, task)
    return None if both == alone else both


_NEEDED_BY = ("max_strain", "strain")
RULE = Rule(
    guide={
        "Tasks": ["strain: the human's ergonomic points, on a scale of your own. strain:both: if other beside a robot."]
    },
    settings={"max_strain": Setting("number", "Most strain on one human, summed over their tasks. Blank: any.")},
    columns=[
        Column("strain:both", _both_cell, partial(_read, [_BOTH]), _NEEDED_BY),
        Column("strain", _alone_cell, partial(_read, [_ALONE, _BOTH]), _NEEDED_BY),
    ],
)
