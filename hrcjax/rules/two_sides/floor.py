"""The layout chart of a two-sided line."""

from collections.abc import Sequence

from hrcjax.report.charts import floor
from hrcjax.report.charts.floor import BELT_ROOM, HEAD, LOAD_ROOM, MARGIN, ROW, FloorHooks
from hrcjax.report.charts.shapes import MUTED, PAPER, Box, Label, Paint, Panel
from hrcjax.report.view import LineView, StationView


def _panel(line: LineView, stations: Sequence[StationView], pitch: float, width: int) -> Panel:
    """The product moves to the right, so its left side is above the belt."""
    above = [floor.card_rows(station, "left") for station in stations]
    below = [floor.card_rows(station, "right") for station in stations]
    upper, lower = (HEAD + ROW * max(map(len, rows)) for rows in (above, below))
    belt, reach = upper + 6 + BELT_ROOM - 20, BELT_ROOM - 20
    panel = Panel(width, belt + reach + lower + LOAD_ROOM + 14)
    floor.draw_conveyor(panel, line, stations, pitch, {"entry": belt})
    panel.add(
        Label(2, belt - reach - upper / 2, "Left", colour=MUTED),
        Label(2, belt + reach + lower / 2, "Right", colour=MUTED),
    )
    for i, station in enumerate(stations):
        left = MARGIN + i * pitch + 5
        floor.draw_link(panel, station, "left", left + 12, belt, belt - reach, pitch)
        floor.draw_link(panel, station, "right", left + 12, belt, belt + reach, pitch)
        floor.draw_card(panel, line, station, Box(left, 2, pitch - 10, upper + 4, Paint(PAPER)), above[i])
        card = Box(left, belt + reach, pitch - 10, lower + LOAD_ROOM, Paint(PAPER))
        floor.draw_card(panel, line, station, card, below[i])
        floor.draw_load(panel, line, station, card)
    return panel


HOOKS = FloorHooks(_panel)
