"""The page's comparison with today's line, and its chart of each station's load before and after."""

from collections.abc import Sequence

from hrcjax.report import wording
from hrcjax.report.charts import parts
from hrcjax.report.charts.lettering import fitted, station_label
from hrcjax.report.charts.parts import PixelScale
from hrcjax.report.charts.shapes import ACCENT, ALERT, MUTED, Box, Label, Paint, Panel, Stroke
from hrcjax.report.hooks import Level
from hrcjax.report.page import PageHooks
from hrcjax.report.view import LineView
from hrcjax.rules.today.comparison import StationPair, TodaysLine, today_of

_LEFT, _TOP, _FOOT, _HEIGHT = 56, 26, 54, 290
_NARROWEST_PAIR, _WIDEST_PAIR, _WIDEST_BAR = 84, 200, 54
_PAINTS = {"Today": Paint("#dde2e8", stroke=MUTED), "After": Paint(ACCENT, stroke=ACCENT)}


def _values(line: LineView, widths: tuple[int, ...]) -> dict[str, object]:
    today = today_of(line.problem)
    return {"before": today, "loads": [_before_and_after(today, line, width) for width in widths if today.is_known]}


def _before_and_after(today: TodaysLine, line: LineView, width: int) -> list[Panel]:
    old = today.line.solution.cycle_time
    limits = [Level(f"Cycle time today {wording.timed(line.problem, old)}", old, Stroke((), MUTED, 1, dashed=True))]
    limits += parts.time_limits(line)
    keys = [*_PAINTS.items(), *parts.level_keys(limits)]
    groups = parts.in_parts(today.pairs(line), (width - _LEFT) // _NARROWEST_PAIR)
    pitch = min(_WIDEST_PAIR, (width - _LEFT) / len(groups[0]))
    return [parts.legend(keys, width), *(_panel(line, group, limits, pitch, width) for group in groups)]


def _panel(line: LineView, pairs: Sequence[StationPair], limits: list[Level], pitch: float, width: int) -> Panel:
    highest = max(*(value for _, value, _ in limits), *(station.load_per_piece for station in line.stations))
    panel, y = Panel(width, _HEIGHT), PixelScale(0, 1.04 * highest, _HEIGHT - _FOOT, _TOP)
    right = _LEFT + pitch * len(pairs)
    panel.add(*parts.time_axis(wording.with_unit(line.problem, "Load per piece"), y, _LEFT, right))
    for i, pair in enumerate(pairs):
        _pair(panel, line, pair, _LEFT + (i + 0.5) * pitch, pitch, y)
    panel.add(*parts.level_lines(limits, y, _LEFT, right))
    return panel


def _pair(panel: Panel, line: LineView, pair: StationPair, middle: float, pitch: float, y: PixelScale) -> None:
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
    name = station_label(station.title, station.name, station.mark, pitch - 4)
    panel.add(
        Label(middle, y(0) + 28, name, "middle", bold=True),
        Label(middle, y(0) + 43, pair.change and f"{pair.change} station", "middle", 11, ALERT),
    )


HOOKS = PageHooks("today/page.html", {"today": "Today", "moves": "Moves"}, _values, comes_first=True)
