"""Draw panels as SVG. They need the style sheet and the fill patterns of the HTML page around them."""

from html import escape

from markupsafe import Markup

from hrcjax.report.charts.shapes import INK, Box, Label, Panel, Shape, Stroke


def svg(panel: Panel, underlay: str = "") -> Markup:
    """`underlay` names shapes that the page defines once, such as the precedence arcs. They are drawn first."""
    under = f'<use href="#{underlay}-{panel.width}"/>' if underlay else ""
    return Markup(f'<svg viewBox="0 0 {panel.width} {panel.height:.0f}">{under}{elements(panel)}</svg>')


def elements(panel: Panel) -> Markup:
    return Markup("".join(map(_element, panel.shapes)))


def _element(shape: Shape) -> str:
    if isinstance(shape, Box):
        return _box(shape)
    return _label(shape) if isinstance(shape, Label) else _stroke(shape)


def _box(box: Box) -> str:
    fill = f"url(#{box.paint.pattern})" if box.paint.pattern else box.paint.fill
    frame = f'x="{box.x:.1f}" y="{box.y:.1f}" width="{box.width:.1f}" height="{box.height:.1f}"'
    extras = (f' rx="{box.radius}"' if box.radius else "") + (f' data-point="{box.point}"' if box.point else "")
    if place := box.place:
        extras += f' data-task="{escape(place.task)}" data-station="{place.station}" data-stack="{place.stack}"'
    tip = f"<title>{escape(box.tip)}</title>" if box.tip else ""
    return f'<rect {frame} fill="{fill}" stroke="{box.paint.stroke}"{extras}>{tip}</rect>'


def _label(label: Label) -> str:
    if not label.text:
        return ""
    classes = f"{label.anchor} s{label.size}{' bold' * label.bold}"
    colour = "" if label.colour == INK else f' fill="{label.colour}"'
    return f'<text x="{label.x:.1f}" y="{label.y:.1f}" class="{classes}"{colour}>{escape(label.text)}</text>'


def _stroke(stroke: Stroke) -> str:
    points = " ".join(f"{x:.1f},{y:.1f}" for x, y in stroke.points)
    dashes = ' stroke-dasharray="7 4"' if stroke.dashed else ""
    return f'<polyline points="{points}" stroke="{stroke.colour}" stroke-width="{stroke.width}"{dashes}/>'
