"""Add a team's changeover times between its tasks in the timetable."""

from collections.abc import Iterable

from hrcjax.model.hooks import Gap, TimetableHooks
from hrcjax.model.problem import Changeover, Problem


def changeover_table(problem: Problem, team: Iterable[str]) -> Changeover | None:
    names = sorted(team)
    return next((table for table in problem.changeovers if sorted(table.by) == names), None)


def _gap(problem: Problem, team: Iterable[str]) -> Gap | None:
    if (table := changeover_table(problem, team)) is None:
        return None
    return lambda a, b, is_back: (table.back if is_back and table.back else table.times)[a][b]


HOOKS = TimetableHooks(gap=_gap)
