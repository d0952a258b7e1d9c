"""The report as one HTML file that needs no network."""

import base64
import gzip
import hashlib
from importlib.resources import files

import jinja2
from markupsafe import Markup

from hrcjax.model.result import Result
from hrcjax.report import claims, wording
from hrcjax.report.charts import plots, svg
from hrcjax.report.charts.before_after import before_after
from hrcjax.report.charts.floor import floor
from hrcjax.report.charts.gantt import gantt
from hrcjax.report.charts.parts import CHANGEOVER_PAINT, TEAM_PAINT, WAIT_PAINT
from hrcjax.report.charts.precedence import Diagram
from hrcjax.report.charts.shapes import NARROW, WIDE, Panel
from hrcjax.report.charts.yamazumi import top_of, yamazumi
from hrcjax.report.view import view
from hrcjax.rules.today import report as today
from hrcjax.rules.variants import report as variants
from hrcjax.text import counted, number, printable
from hrcjax.version import __version__

# Up to this size every chart is drawn a second time, for phones. Past it, they scroll sideways.
_MOST_TASKS_FOR_PHONES = 200
_MOST_VARIANTS_FOR_PHONES = 8


def page(result: Result, point: int = 1) -> str:
    """The line `point` is plain HTML, which reads without scripts. A front's lines wait beside it, compressed."""
    widths = (WIDE, NARROW) if len(result.problem.tasks) <= _MOST_TASKS_FOR_PHONES else (WIDE,)
    templates, diagrams = _templates(), [Diagram(result.problem, width) for width in widths]
    before = today.today_of(result.problem)

    def section(point: int) -> Markup:
        line = view(result, point)
        charts = {chart.__name__: [chart(line, width) for width in widths] for chart in (yamazumi, gantt, floor)}
        charts["nodes"] = [[diagram.nodes(line)] for diagram in diagrams]
        charts["loads"] = [before_after(before, line, width) for width in widths] if before and before.is_known else []
        own = variants.variants_of(line)
        parts = {"before": before, "own": own, "own_charts": _variant_charts(own, widths), **charts}
        return Markup(templates.get_template("line.html").render(result=result, line=line, point=point, **parts))

    points = range(1, len(result.solutions) + 1)
    script = _asset("page.js")
    return templates.get_template("page.html").render(
        result=result,
        point=point,
        shown=section(point),
        notes=today.other_notes(result),
        bought=[before.bought(view(result, each)) for each in points] if before and before.is_known else [],
        packed=[_packed(section(each)) for each in points] if len(points) > 1 else [],
        front=[plots.front(result, width) for width in (WIDE, NARROW)],
        convergence=[plots.convergence(result, width) for width in (WIDE, NARROW)],
        arcs={diagram.width: svg.elements(diagram.arcs()) for diagram in diagrams},
        patterns=patterns(),
        style=_asset("page.css") + drawing_style(),
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        version=__version__,
    )


def _variant_charts(own: list[variants.VariantView], widths: tuple[int, ...]) -> list[list[list[Panel]]]:
    """All on one scale."""
    highest = max((top_of(variant.line) for variant in own), default=0)
    widths = widths if len(own) <= _MOST_VARIANTS_FOR_PHONES else (WIDE,)
    return [[yamazumi(variant.line, width, highest) for width in widths] for variant in own]


def patterns() -> Markup:
    """The SVG definitions that the charts' fills refer to."""
    fills = {paint.pattern: paint.fill for paint in (*TEAM_PAINT.values(), CHANGEOVER_PAINT, WAIT_PAINT)}
    return Markup(_templates().get_template("patterns.html").render(fills=fills))


def drawing_style() -> Markup:
    return _asset("drawing.css")


def _templates() -> jinja2.Environment:
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader("hrcjax.report"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.globals.update(claims=claims, wording=wording, variants=variants, counted=counted)
    templates.filters.update(number=number, printable=printable, svg=svg.svg)
    return templates


def _asset(name: str) -> Markup:
    return Markup((files("hrcjax.report") / "templates" / name).read_text(encoding="utf-8"))


def _packed(html: str) -> str:
    return base64.b64encode(gzip.compress(html.encode(), compresslevel=6, mtime=0)).decode()
