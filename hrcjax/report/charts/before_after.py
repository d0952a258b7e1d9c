"""Each station's load today and on the new line, side by side on one scale."""

from collections.abc import Sequence

from hrcjax.report import wording
from hrcjax.report.charts import parts
from hrcjax.report.charts.lettering import fitted, station_label
from hrcjax.report.charts.parts import Key, Scale
from hrcjax.report.charts.shapes import ACCENT, ALERT, MUTED, WIDE, Box, Label, Paint, Panel, Stroke, rule
from hrcjax.report.view import LineView
from hrcjax.rules.today.report import Pair, Today

_LEFT, _TOP, _FOOT, _HEIGHT = 56, 26, 54, 290
_NARROWEST_PAIR, _WIDEST_PAIR, _WIDEST_BAR = 84, 200, 54
_PAINTS = {"Today": Paint("#dde2e8", stroke=MUTED), "After": Paint(ACCENT, stroke=ACCENT)}

Limit = tuple[str, float, Stroke]


def before_after(today: Today, line: LineView, width: int = WIDE) -> list[Panel]:
    old = today.line.solution.cycle_time
    limits = [(f"Cycle time today {wording.timed(line.problem, old)}", old, rule(0, 0, 0, 0, MUTED, 1, dashed=True))]
    limits += parts.time_limits(line)
    keys: list[Key] = [*_PAINTS.items(), *((name, style) for name, _, style in limits)]
    groups = parts.in_parts(today.pairs(line), (width - _LEFT) // _NARROWEST_PAIR)
    pitch = min(_WIDEST_PAIR, (width - _LEFT) / len(groups[0]))
    return [parts.legend(keys, width), *(_panel(line, group, limits, pitch, width) for group in groups)]


def _panel(line: LineView, pairs: Sequence[Pair], limits: list[Limit], pitch: float, width: int) -> Panel:
    highest = max(*(value for _, value, _ in limits), *(station.load_per_piece for station in line.stations))
    panel, y = Panel(width, _HEIGHT), Scale(0, 1.04 * highest, _HEIGHT - _FOOT, _TOP)
    right = _LEFT + pitch * len(pairs)
    panel.add(*parts.time_axis(wording.with_unit(line.problem, "Load per piece"), y, _LEFT, right))
    for i, pair in enumerate(pairs):
        _pair(panel, line, pair, _LEFT + (i + 0.5) * pitch, pitch, y)
    panel.add(*(style._replace(points=((_LEFT, y(value)), (right, y(value)))) for _, value, style in limits))
    return panel


def _pair(panel: Panel, line: LineView, pair: Pair, middle: float, pitch: float, y: Scale) -> None:
    bar = min(_WIDEST_BAR, pitch / 2 - 7)
    for (when, paint), station, left in zip(
        _PAINTS.items(), (pair.before, pair.after), (middle - bar, middle), strict=True
    ):
        if station is None:
            continue
        load = station.load_per_piece
        tip = f"{station.title[:200]}, {when.lower()}: {wording.timed(line.problem, load)}"
        panel.add(
            Box(left + 1, y(load), bar - 2, y(0) - y(load), paint, tip=tip),
            Label(left + bar / 2, y(0) + 11, fitted(wording.shown(line.problem, load), bar, 10), "middle", 10),
        )
    station = next(each for each in (pair.after, pair.before) if each)
    name = station_label(station.title, station.name, parts.copies_mark(station), pitch - 4)
    panel.add(
        Label(middle, y(0) + 28, name, "middle", bold=True),
        Label(middle, y(0) + 43, pair.fate and f"{pair.fate} station", "middle", 11, ALERT),
    )
