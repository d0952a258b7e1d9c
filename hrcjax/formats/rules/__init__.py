"""The cells of each rule in the workbook, in its order. Keys of the problem document follow the model's fields."""

from importlib import import_module

from hrcjax.formats.rules.rule import Rule

_NAMES = (
    "same_station",
    "different_stations",
    "joint",
    "alternatives",
    "tools",
    "changeovers",
    "changeovers.back_sheet",
    "share",
    "distinct_neighbours",
    "task_stations",
    "variants",
    "today",
    "machines",
    "two_sides",
    "copies",
    "strain",
)
RULES: tuple[Rule, ...] = tuple(
    import_module(f"hrcjax.rules.{name}" + ".table" * ("." not in name)).RULE for name in _NAMES
)
COLUMNS = [column for rule in RULES for column in rule.columns]
GROUPS = {rule.groups.keyword: rule.groups for rule in RULES if rule.groups}
