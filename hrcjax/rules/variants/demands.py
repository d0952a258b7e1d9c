"""The variants of a task table and their demands, from a sheet or from --mix."""

from collections.abc import Sequence
from typing import NamedTuple

from hrcjax.errors import InputError
from hrcjax.formats.tables.common.context import TableOptions
from hrcjax.formats.tables.common.rule_roles import PIECES, SHARES, phrase, plant_role
from hrcjax.formats.tables.common.sheet import Row, Sheet, Value, text_of
from hrcjax.formats.tables.layout.task_sheet import upright
from hrcjax.formats.tables.rows.totals_and_notes import is_summary
from hrcjax.formats.tables.values.forms import plain_text
from hrcjax.formats.tables.values.numbers import Numbers
from hrcjax.model.faults import shown
from hrcjax.model.problem import MAX_VARIANTS, Variant
from hrcjax.rules.variants.formats import variant_named

_CHOOSE = "Give the demands with --mix NAME=DEMAND,..."


class DemandSheet(NamedTuple):
    """`names` is the column of the variants' names, and `amounts` those that may hold their demands."""

    sheet: Sheet
    header: Row
    names: int
    amounts: list[int]

    def rows(self) -> list[Row]:
        """Down to the first gap or total."""
        rows = [self.header]
        for row in self.sheet.rows_below(self.header.number):
            name = row.text(self.names)
            has_demand = any(row.at(column) for column in self.amounts)
            if not name or is_summary(name) or (row.number > rows[-1].number + 1 and not has_demand):
                break
            rows.append(row)
        return rows[1:]


class Demands:
    """A sheet's faults are told only when `variants` is asked for, since the table may turn out to have none."""

    def __init__(self, sheets: Sequence[Sheet], options: TableOptions) -> None:
        visible = [sheet for sheet in sheets if sheet.head and not sheet.is_hidden]
        found = [each for sheet in visible if len(visible) > 1 and (each := _demand_sheet(sheet))]
        self._found = [each for each in found if not upright(each.sheet, options)[1].is_of_tasks]
        self._options = options
        self.sheets = [each.sheet for each in self._found]
        listed = dict.fromkeys(plain_text(row.at(each.names)) for each in self._found[:1] for row in each.rows())
        self.names = (*listed, *(each.name for each in options.mix if variant_named(each.name, listed) is None))

    def variants(self) -> tuple[Variant, ...]:
        """With --mix, the demands are left for the flag to set."""
        if self._options.mix or not self._found:
            return tuple(Variant(name, 1) for name in self.names)
        (sheet, header, names, amounts), rows = self._found[0], self._found[0].rows()
        if len(self._found) > 1:
            places = " or ".join(repr(each.name) for each in self.sheets)
            sheet.fault(header.number, None, f"the demands could be on sheet {places}. {_CHOOSE}")
        if len(amounts) > 1:
            headers = " or ".join(shown(header.text(column)) for column in amounts)
            sheet.fault(header.number, amounts[0], f"the demand could be {headers}. {_CHOOSE}")
        if len(rows) > MAX_VARIANTS:
            cause = f"{len(rows):,} variants are past the limit of {MAX_VARIANTS} variants."
            raise InputError(f"{sheet.place(rows[MAX_VARIANTS].number)}: {cause}")
        numbers, demands = Numbers(self._options, (row.at(amounts[0]) for row in rows)), dict[str, float]()

        def demand(value: Value) -> float:
            amount = numbers.number(value.removesuffix("%").strip() if isinstance(value, str) else value)
            if not amount:
                raise InputError(
                    f"a demand must be above 0, not {text_of(value)}. Take out a variant that is not built."
                )
            return amount

        for row in rows:
            if (name := plain_text(row.at(names))) in demands:
                sheet.fault(row.number, names, f"the variant {shown(name)} is there twice.")
            demands[name] = sheet.parse(row, amounts[0], demand) or 1
        return tuple(Variant(name, amount) for name, amount in demands.items())


def _demand_sheet(sheet: Sheet) -> DemandSheet | None:
    """One with a header of variants, and one of demands. On a sheet that is named for either, "Name" will do."""
    is_named = plant_role(sheet.name) == "variants" or _has(sheet.name, PIECES | SHARES)
    for row in sheet.head:
        texts = {column: row.text(column) for column in row.cells}
        names = [c for c, text in texts.items() if plant_role(text) == "variants"]
        names += [c for c, text in texts.items() if is_named and phrase(text) == "name"]
        pieces, shares = ([c for c, text in texts.items() if _has(text, words)] for words in (PIECES, SHARES))
        if names and (pieces or shares):
            return DemandSheet(sheet, row, names[0], pieces or shares)
    return None


def _has(text: str, words: frozenset[str]) -> bool:
    spaced = f" {phrase(text)} "
    return any(f" {word} " in spaced for word in words)
