"""Tasks that must not share a station: rows of the sheet Rules, or a column that lists them."""

from dataclasses import replace

from hrcjax.formats.tables.common.vocabulary import phrases
from hrcjax.formats.tables.hooks import GroupRows, RuleColumn, TableHooks, listed_pairs
from hrcjax.formats.tables.values.rule_columns import RuleColumns
from hrcjax.model.problem import Problem

_HEADERS = phrases("""different stations, different station, different station from, not with, apart from,
    separate from, not same station as, incompatible with, incompatible tasks, nicht mit""")


def _add_column(problem: Problem, found: RuleColumns) -> Problem:
    listed = listed_pairs(found.table, "different_stations")
    return replace(problem, different_stations=problem.different_stations + listed)


HOOKS = TableHooks(
    columns=[RuleColumn("different_stations", _HEADERS, label="Other station than", holds="tasks")],
    groups=[GroupRows("different_stations")],
    guide={"Rules": ["different_stations: no two of these tasks share a station."]},
    finish=_add_column,
)
