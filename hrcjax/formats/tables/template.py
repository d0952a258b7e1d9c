"""The sheets beside the task table, which hold the rest of a problem."""

from collections.abc import Callable, Container, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from hrcjax.formats.rules import GROUPS, RULES
from hrcjax.formats.rules.rule import Fields
from hrcjax.formats.schema import check_format
from hrcjax.formats.tables.common.context import TableOptions
from hrcjax.formats.tables.common.sheet import Sheet, Value, text_of, unquoted
from hrcjax.formats.tables.rows.ids import TaskIds, split_list
from hrcjax.formats.tables.values.forms import Book, Form, Record, choice, names_of, plain_text
from hrcjax.formats.tables.write.guide import SETTINGS
from hrcjax.model.faults import shown
from hrcjax.model.problem import Line, Mode, Resource
from hrcjax.model.validate import LINE_CHOICES
from hrcjax.rules.tools import table as tools
from hrcjax.rules.variants.formats import variant_named

WORKBOOK_FORMAT = "hrcjax-workbook/3"
FORMS = {
    "Line": Form(("setting", "value", "meaning")),
    "Resources": Form(("name", "kind", "count", "cost", "power", "idle_power")),
    "Modes": Form(("task", "by", "time", "setup", "tools", "strain", "variant")),
    "Rules": Form(("rule", "members", "group")),
    **{rule.sheet.title: rule.sheet.form for rule in RULES if rule.sheet},
}
# The others are told by their headers, wherever they are.
_READ_HERE = FORMS.keys() - {rule.sheet.title for rule in RULES if rule.sheet and not rule.sheet.read}
_TRUTHS = {"yes": True, "true": True, "1": True, "no": False, "false": False, "0": False}


class RuleSheets(Book):
    def __init__(self, sheets: Sequence[Sheet], options: TableOptions) -> None:
        super().__init__(sheets, options, {title: FORMS[title] for title in _READ_HERE})
        version = self._settings.get("format")
        self.is_template = version is not None
        if version:
            check_format(version.get("value", plain_text), WORKBOOK_FORMAT)
            for title in self.named.keys() - self.found.keys():
                self.named[title].fault(1, None, f"the header must be: {', '.join(FORMS[title].header)}.")

    @cached_property
    def _settings(self) -> dict[str, Record]:
        settings: dict[str, Record] = {}
        keys = choice(("format", "name", "description", *Line.__dataclass_fields__))
        for record in self.records("Line"):
            if (key := record.need("setting", keys)) in settings:
                record.fault("setting", f"{key} is there twice.")
            elif key:
                settings[key] = record
        return settings

    def setting(self, key: str, parser: Callable[[Value], Any] = plain_text) -> Any:
        return self._settings[key].get("value", parser) if key in self._settings else None

    @cached_property
    def time_unit(self) -> str | None:
        return self.setting("time_unit", choice(LINE_CHOICES["time_unit"]))

    def line(self, unit: str | None) -> Line:
        parsers: dict[str, Callable[[Value], Any]] = {key: choice(LINE_CHOICES[key]) for key in ("layout", "work")}
        parsers |= {"whole": self.numbers.whole, "number": self.numbers.number, "time": self.time(unit)}
        parsers["truth"] = lambda value: _TRUTHS[choice(list(_TRUTHS))(value)]
        parsers["names"] = lambda value: tuple(map(unquoted, split_list(text_of(value))))
        values = {key: self.setting(key, parsers[each.kind]) for key, each in SETTINGS.items() if each.kind}
        values["time_unit"] = unit
        return Line(**{key: value for key, value in values.items() if value is not None})

    def resources(self) -> tuple[Resource, ...] | None:
        resources = []
        for record in self.records("Resources"):
            name, kind = record.need("name", plain_text), record.need("kind", choice(("human", "robot")))
            amounts = (record.get(key, self.numbers.number) or 0 for key in ("cost", "power", "idle_power"))
            count = record.get("count", self.numbers.whole)
            resources.append(Resource(name or "", "human" if kind == "human" else "robot", count, *amounts))
        return tuple(resources) or None

    def tasks_with_modes(self) -> set[str]:
        return {record.get("task", plain_text) or "" for record in self.records("Modes")} - {""}

    def modes(
        self, ids: TaskIds, resources: Container[str], unit: str | None, variants: Sequence[str]
    ) -> dict[str, list[Mode]]:
        modes: dict[str, list[Mode]] = {}
        team, fitted, time = names_of(resources, "resource"), names_of(tools.stock(self), "tool"), self.time(unit)
        for record in self.records("Modes"):
            times = record.need("time", time) or 0, record.get("setup", time) or 0
            mode = Mode(record.get("by", team) or (), *times, record.get("tools", fitted) or ())
            mode = replace(mode, strain=record.get("strain", self.numbers.number))
            own = modes.setdefault(record.need("task", ids.one) or "", [])
            if text := record.get("variant", plain_text):
                if (variant := variant_named(text, variants)) is None:
                    record.fault("variant", f"the variant {shown(text)} has no demand.")
                mode = replace(mode, time=None, times={variant or text: times[0]})
                if own and _goes_on_in(own[-1], mode):
                    mode = replace(mode, times={**own.pop().times, **mode.times})
            own.append(mode)
        return modes

    def rules(self, ids: TaskIds) -> dict[str, list[Any]]:
        """The problem's fields that the sheet Rules holds."""
        records = [(record.need("rule", choice(list(GROUPS))), record) for record in self.records("Rules")]
        return {
            keyword: groups.read(self, ids, [record for rule, record in records if rule == keyword])
            for keyword, groups in GROUPS.items()
        }

    def own_sheets(self, ids: TaskIds, tasks: Sequence[str], resources: Container[str], unit: str | None) -> Fields:
        """The problem's fields that the rules hold on sheets of their own."""
        sheets = (rule.sheet for rule in RULES if rule.sheet and rule.sheet.title in self.found)
        fields = (own.read(self, ids, tasks, resources, unit) for own in sheets if own.read)
        return {key: value for each in fields for key, value in each.items()}


def _goes_on_in(above: Mode, row: Mode) -> bool:
    """Whether the row gives the mode above it the time of a further variant."""
    return replace(above, times=row.times) == row and above.times.keys().isdisjoint(row.times)
