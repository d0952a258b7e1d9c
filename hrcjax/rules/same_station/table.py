"""Tasks that must share a station: rows of the sheet Rules, or a column that lists them."""

from dataclasses import replace

from hrcjax.formats.tables.common.vocabulary import phrases
from hrcjax.formats.tables.hooks import GroupRows, RuleColumn, TableHooks, listed_pairs
from hrcjax.formats.tables.values.rule_columns import RuleColumns
from hrcjax.model.problem import Problem

_HEADERS = phrases("same station, same station as, together with, must be with, gleiche station, meme poste")


def _add_column(problem: Problem, found: RuleColumns) -> Problem:
    return replace(problem, same_station=problem.same_station + listed_pairs(found.table, "same_station"))


HOOKS = TableHooks(
    columns=[RuleColumn("same_station", _HEADERS, label="Same station as", holds="tasks")],
    groups=[GroupRows("same_station")],
    guide={"Rules": ["same_station: these tasks share a station."]},
    finish=_add_column,
)
