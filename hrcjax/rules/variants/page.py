"""The page's yamazumi for each variant, all with the same time axis."""

from hrcjax.report.charts.yamazumi import top_of, yamazumi
from hrcjax.report.page import PageHooks
from hrcjax.report.view import LineView
from hrcjax.rules.variants.report import summary, variants_of

_MOST_VARIANTS_FOR_PHONES = 8  # with more, only the wide charts are drawn


def _values(line: LineView, widths: tuple[int, ...]) -> dict[str, object]:
    variants = variants_of(line)
    highest = max(top_of(variant.line) for variant in variants)
    widths = widths if len(variants) <= _MOST_VARIANTS_FOR_PHONES else widths[:1]
    charts = [[yamazumi(variant.line, width, highest) for width in widths] for variant in variants]
    return {"variants": variants, "charts": charts, "summary": summary(line.problem, variants)}


HOOKS = PageHooks("variants/page.html", {"variants": "Variants"}, _values)
