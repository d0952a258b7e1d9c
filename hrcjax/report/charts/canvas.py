"""Draw a chart's panels as a matplotlib figure."""

import io
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import Any

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PatchCollection
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager, get_font
from matplotlib.patches import FancyBboxPatch

from hrcjax.report.charts.shapes import Box, Label, Paint, Panel, Stroke

_DPI = 100
_POINTS_PER_PIXEL = 72 / _DPI
_MARGIN = 8
_HATCHES = {"": None, "stripes": "///", "dots": "..", "grid": "xxxx", "bars": "||||"}
_ALIGNMENTS = {"start": "left", "middle": "center", "end": "right"}


class NotebookFigure(Figure):
    """A figure that a notebook shows as a picture, without pyplot and its global state."""

    def _repr_png_(self) -> bytes:
        picture = io.BytesIO()
        self.savefig(picture, format="png")
        return picture.getvalue()


def figure(panels: Sequence[Panel]) -> Figure:
    """The panels below each other, one axes each."""
    width, height = panels[0].width + 2 * _MARGIN, sum(panel.height for panel in panels) + 2 * _MARGIN
    made = NotebookFigure(figsize=(width / _DPI, height / _DPI), dpi=_DPI)
    fonts = _fonts_for(shape.text for panel in panels for shape in panel.shapes if isinstance(shape, Label))
    bottom = height - _MARGIN
    for panel in panels:
        bottom -= panel.height
        axes = made.add_axes((_MARGIN / width, bottom / height, panel.width / width, panel.height / height))
        axes.set(xlim=(0, panel.width), ylim=(panel.height, 0))
        axes.set_axis_off()
        _draw(axes, panel, fonts)
    return made


def _draw(axes: Axes, panel: Panel, fonts: list[str]) -> None:
    """Consecutive shapes of one kind are drawn as one collection, because drawing each alone is slow on long lines."""
    drawn = [shape for shape in panel.shapes if not isinstance(shape, Label)]
    for layer, (kind, run) in enumerate(groupby(drawn, type)):
        shapes: list[Any] = list(run)
        for collection in _boxes(shapes) if kind is Box else [_strokes(shapes)]:
            collection.set(zorder=layer, clip_on=False)
            axes.add_collection(collection, autolim=False)
    for label in panel.shapes:
        if isinstance(label, Label) and label.text:
            is_bold = label.bold and (len(fonts) == 1 or label.text.isascii())  # few other fonts have a bold face
            axes.text(
                label.x,
                label.y,
                label.text,
                color=label.colour,
                family=fonts[:1] if is_bold else fonts,
                size=label.size * _POINTS_PER_PIXEL,
                weight="bold" if is_bold else "normal",
                ha=_ALIGNMENTS[label.anchor],
                va="center_baseline",
                zorder=len(drawn),
                # A $ in a user's text must not start a formula.
                parse_math=False,
                usetex=False,
            )


def _boxes(boxes: Sequence[Box]) -> list[PatchCollection]:
    patches: defaultdict[Paint, list[FancyBboxPatch]] = defaultdict(list)
    for box in boxes:
        style = f"round,pad=0,rounding_size={box.radius}" if box.radius else "square,pad=0"
        patches[box.paint].append(FancyBboxPatch((box.x, box.y), box.width, box.height, style))
    return [
        PatchCollection(
            each,
            facecolor=paint.fill,
            edgecolor=paint.stroke,
            linewidth=0.5,
            hatch=_HATCHES[paint.pattern],
            hatchcolor=(0, 0, 0, 0.18),
        )
        for paint, each in patches.items()
    ]


def _strokes(strokes: Sequence[Stroke]) -> LineCollection:
    return LineCollection(
        [stroke.points for stroke in strokes],
        colors=[stroke.colour for stroke in strokes],
        linewidths=[stroke.width * _POINTS_PER_PIXEL for stroke in strokes],
        linestyles=["--" if stroke.dashed else "-" for stroke in strokes],
    )


def _fonts_for(texts: Iterable[str]) -> list[str]:
    """DejaVu Sans, in which labels were measured, then installed fonts for the letters that it lacks."""
    fonts, missing = ["DejaVu Sans"], {ord(letter) for text in texts for letter in text}
    plain = [font for font in fontManager.ttflist if (font.weight, font.style) == (400, "normal")]
    for entry in sorted(plain, key=lambda font: (font.name != fonts[0], "Sans" not in font.name, font.name)):
        if not missing:
            break
        font = get_font(entry.fname)
        covered = {letter for letter in missing if font.get_char_index(letter)}
        if covered and not entry.name.startswith("Last Resort"):  # which has a placeholder for every letter
            fonts.append(entry.name)
            missing -= covered
    return list(dict.fromkeys(fonts))
