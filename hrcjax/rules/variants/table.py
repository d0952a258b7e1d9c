"""Variants in task tables and workbooks (mixed-model lines): their demands, and their times or marks."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from hrcjax.formats.tables.columns.columns import Columns
from hrcjax.formats.tables.common.context import TableOptions, find_name
from hrcjax.formats.tables.common.headings import Heading
from hrcjax.formats.tables.common.quoting import as_text, plain_text
from hrcjax.formats.tables.common.sheet import Row, Sheet
from hrcjax.formats.tables.common.vocabulary import combined, phrases
from hrcjax.formats.tables.hooks import RowValues, RuleColumn, RuleSheet, Setting, SplitTimes, TableHooks
from hrcjax.formats.tables.values.forms import Form, FormRow
from hrcjax.formats.tables.values.rule_columns import RuleColumns
from hrcjax.model.faults import shown
from hrcjax.model.problem import Mode, Problem, Variant
from hrcjax.rules.variants.demands import find_demand_sheets, read_demands
from hrcjax.rules.variants.marks import with_marks
from hrcjax.rules.variants.row_modes import variant_modes
from hrcjax.rules.variants.time_columns import lack_of_demands, variant_columns, variant_faults

_VARIANT = phrases("""variant, variants, model, models, product, products, variante, varianten, variantes, modell,
    modelle, produkt, produkte, modèle, modèles, produit, produits, modelo, modelos, producto, produto, modello,
    modelli, varianti, prodotto, wariant, warianty, вариант, модель, модели, varyant, modeller, ürün, mẫu, sản phẩm,
    型号, 车型, 产品, 機種, 모델""")
_HEADERS = combined(_VARIANT, phrases("for, name, code, id, type")) | phrases("applies to, used on, gilt für")
_NO_COLUMN = "no column has their times or marks. Head times human@NAME, or name a list with --column variants=HEADER"


class _VariantReader:
    """The variants of one file. Their names come from its sheet of demands and from --mix."""

    def __init__(self, sheets: Sequence[Sheet], options: TableOptions) -> None:
        self._options, self._mix = options, options.keywords.get("mix", ())
        self._demands = find_demand_sheets(sheets, options)
        self.sheets = [each.sheet for each in self._demands]
        listed = dict.fromkeys(plain_text(row.at(each.names)) for each in self._demands[:1] for row in each.rows())
        self.qualifiers = (*listed, *(each.name for each in self._mix if find_name(each.name, listed) is None))

    def headings(self, columns: Columns, rows: Sequence[Row]) -> dict[int, Heading]:
        return variant_columns(columns, rows, self.qualifiers, bool(self._mix))

    def column_faults(self, columns: Columns) -> list[str]:
        return variant_faults(columns, self.qualifiers, bool(self._mix))

    def explain_rivals(self, fault: str, headers: Sequence[str]) -> str:
        return lack_of_demands(headers) or f"{fault} If they are variants, give --mix."

    row_modes = staticmethod(variant_modes)

    def join_mode_row(self, row: FormRow, modes: list[Mode]) -> list[Mode]:
        """Rows that differ only in their variant and its time are one mode."""
        if not (text := row.get("variant", plain_text)):
            return modes
        if (variant := find_name(text, self.qualifiers)) is None:
            row.fault("variant", f"the variant {shown(text)} has no demand.")
        *above, mode = modes
        mode = replace(mode, time=None, times={variant or text: mode.time or 0})
        if above and replace(above[-1], times=mode.times) == mode and above[-1].times.keys().isdisjoint(mode.times):
            mode = replace(mode, times={**above.pop().times, **mode.times})
        return [*above, mode]

    def finish(self, problem: Problem, found: RuleColumns) -> Problem:
        """The sheet of demands is checked only here, because the table may turn out to have no variants."""
        is_needed, context = found.is_asked_for(problem, ("mix", "drift")), found.table.context
        if not found.table.columns.qualified:
            problem = with_marks(problem, found, self.qualifiers, is_needed)
        has_times = any(mode.times for task in problem.tasks for mode in task.modes)
        if has_times or found.table.columns.qualified or found.table.columns.of("variants") or context.is_template:
            if self._demands and not self._mix:
                return replace(problem, variants=read_demands(self._demands, self._options))
            return replace(problem, variants=tuple(Variant(name, 1) for name in self.qualifiers))  # --mix sets them
        if self.qualifiers and is_needed and not found.faults:
            found.faults.append(f"The variants have demands, but {_NO_COLUMN}.")
        elif self.qualifiers and not is_needed:
            context.remarks.warn(f"The variants on sheet {self.sheets[0].name!r} are left out: {_NO_COLUMN}.")
        return problem

    def total_time(self, problem: Problem, modes: Sequence[Mode]) -> tuple[float, str] | None:
        names = {variant.name for variant in problem.variants}
        total = sum(problem.duration(mode) for mode in modes if not mode.times or mode.times.keys() == names)
        return (round(total, 2), ", on average over the variants") if names else None


def _share_row(first: Mode, second: Mode) -> bool:
    """Whether two modes fit in one row of the sheet Tasks. Both must have the time 0 for the same variants."""
    lacking = [{name for name, time in mode.times.items() if not time} for mode in (first, second)]
    return lacking[0] == lacking[1]


def _rows(problem: Problem) -> Iterator[RowValues]:
    return ([as_text(variant.name), variant.demand] for variant in problem.variants)


HOOKS = TableHooks(
    guide={
        "Variants": [
            "The products that share the line, if there are several. Only the ratio of the demands matters.",
            "In Tasks, head their times human@NAME, robot@NAME and both@NAME. 0: that variant lacks the task.",
        ],
        "Modes": ["variant: a way with a time for each variant has a row for each, one under the other."],
    },
    settings={"drift": Setting("time", "How far any one variant may overrun the cycle. Blank: only the means bind.")},
    columns=[RuleColumn("variants", _HEADERS)],
    not_readings=phrases("model, modell, modele, modelo, variant, variante, product, produkt, produit, producto"),
    sheets=[RuleSheet("Variants", Form(("variant", "demand")), _rows, None)],
    split_times=SplitTimes("variant", _VariantReader, lambda problem: [v.name for v in problem.variants], _share_row),
)
