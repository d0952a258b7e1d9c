"""Find a workbook's sheet of demands, and read the variants from it."""

from collections.abc import Sequence
from typing import NamedTuple

from hrcjax.errors import InputError
from hrcjax.formats.tables.common.cell_kinds import is_summary
from hrcjax.formats.tables.common.context import TableOptions
from hrcjax.formats.tables.common.quoting import plain_text
from hrcjax.formats.tables.common.rule_roles import rule_role
from hrcjax.formats.tables.common.sheet import Row, Sheet, Value, text_of, visible
from hrcjax.formats.tables.common.vocabulary import phrase, phrases
from hrcjax.formats.tables.layout.headers import upright
from hrcjax.formats.tables.values.numbers import NumberParser
from hrcjax.model.faults import shown
from hrcjax.model.problem import MAX_VARIANTS, Variant

# Words in the header of a column of demands. A column of shares is used only if no column gives pieces.
_PIECES = phrases("""demand, volume, quantity, qty, pieces, pcs, units, bedarf, nachfrage, stückzahl, stück, menge,
    demande, quantité, demanda, cantidad, quantidade, domanda, quantità, vraag, aantal, popyt, ilość, poptávka, спрос,
    количество, talep, adet, nhu cầu, sản lượng, permintaan, 需求, 产量, 数量, 需要, 台数, 수요""")
_SHARES = phrases("mix, share, ratio, %, percent, anteil, part, proporción, quota, udział, доля, oran, tỷ lệ, 比例")
_CHOOSE = "Give the demands with --mix NAME=DEMAND,..."


class DemandSheet(NamedTuple):
    """A sheet of demands. `names` is the column of the variants' names. `amounts` are the possible demand columns."""

    sheet: Sheet
    header: Row
    names: int
    amounts: list[int]

    def rows(self) -> list[Row]:
        """The rows of the variants, down to the first gap or total."""
        rows = [self.header]
        for row in self.sheet.rows_below(self.header.number):
            name = row.text(self.names)
            has_demand = any(row.at(column) for column in self.amounts)
            if not name or is_summary(name) or (row.number > rows[-1].number + 1 and not has_demand):
                break
            rows.append(row)
        return rows[1:]


def find_demand_sheets(sheets: Sequence[Sheet], options: TableOptions) -> list[DemandSheet]:
    sheets = visible(sheets)
    found = [each for sheet in sheets if len(sheets) > 1 and (each := _demand_sheet(sheet))]
    return [each for each in found if not upright(each.sheet, options)[1].is_of_tasks]


def read_demands(found: Sequence[DemandSheet], options: TableOptions) -> tuple[Variant, ...]:
    (sheet, header, names, amounts), rows = found[0], found[0].rows()
    if len(found) > 1:
        places = " or ".join(repr(each.sheet.name) for each in found)
        sheet.fault(header.number, None, f"the demands could be on sheet {places}. {_CHOOSE}")
    if len(amounts) > 1:
        headers = " or ".join(shown(header.text(column)) for column in amounts)
        sheet.fault(header.number, amounts[0], f"the demand could be {headers}. {_CHOOSE}")
    if len(rows) > MAX_VARIANTS:
        cause = f"{len(rows):,} variants are past the limit of {MAX_VARIANTS} variants."
        raise InputError(f"{sheet.place(rows[MAX_VARIANTS].number)}: {cause}")
    numbers, demands = NumberParser(options, (row.at(amounts[0]) for row in rows)), dict[str, float]()

    def demand(value: Value) -> float:
        if amount := numbers.number(value.removesuffix("%").strip() if isinstance(value, str) else value):
            return amount
        raise InputError(f"a demand must be above 0, not {text_of(value)}. Take out a variant that is not built.")

    for row in rows:
        if (name := plain_text(row.at(names))) in demands:
            sheet.fault(row.number, names, f"the variant {shown(name)} is there twice.")
        demands[name] = sheet.parse(row, amounts[0], demand) or 1
    return tuple(Variant(name, amount) for name, amount in demands.items())


def _demand_sheet(sheet: Sheet) -> DemandSheet | None:
    """Find a header with columns for variant and demand. On a sheet named like Variants, "Name" is accepted too."""
    is_named = rule_role(sheet.name) == "variants" or _has_any_word(sheet.name, _PIECES | _SHARES)
    for row in sheet.head:
        texts = {column: row.text(column) for column in row.cells}
        names = [c for c, text in texts.items() if rule_role(text) == "variants"]
        names += [c for c, text in texts.items() if is_named and phrase(text) == "name"]
        pieces, shares = (
            [c for c, text in texts.items() if _has_any_word(text, words)] for words in (_PIECES, _SHARES)
        )
        if names and (pieces or shares):
            return DemandSheet(sheet, row, names[0], pieces or shares)
    return None


def _has_any_word(text: str, words: frozenset[str]) -> bool:
    spaced = f" {phrase(text)} "
    return any(f" {word} " in spaced for word in words)
