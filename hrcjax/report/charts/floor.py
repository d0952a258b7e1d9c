"""Draw the layout chart: the stations beside a straight conveyor, or between the legs of a U.

Each station is a box, called its card. `pitch` is the distance from one card to the next, in pixels.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from hrcjax.model.rule import Hooks
from hrcjax.report import wording
from hrcjax.report.charts import shapes
from hrcjax.report.charts.lettering import fitted, station_label
from hrcjax.report.charts.parts import in_parts
from hrcjax.report.charts.shapes import ALERT, INK, MUTED, PAPER, WIDE, Box, Label, Paint, Panel, arrowhead, segment
from hrcjax.report.hooks import CardRow
from hrcjax.report.view import LineView, StationView, fraction
from hrcjax.text import counted

MARGIN, BELT_ROOM, ROW, HEAD, LOAD_ROOM = 44, 62, 21, 28, 38  # pixels
_NARROWEST_CARD, _WIDEST_CARD, _PILE_OFFSET = 104, 280, 3
_BELT = "#c3ccd6"
_ICONS = {"H": (shapes.TEAM_PAINT["human"].fill, 9), "R": (shapes.TEAM_PAINT["robot"].fill, 0)}  # fill, corner radius


@dataclass(frozen=True)
class FloorHooks(Hooks):
    """For a rule that arranges the stations in its own way."""

    FILE = "floor"

    panel: Callable[[LineView, Sequence[StationView], float, int], Panel]  # gets the widths of a station and the panel


def floor(line: LineView, width: int = WIDE) -> list[Panel]:
    parts = in_parts(line.stations, (width - 2 * MARGIN) // _NARROWEST_CARD)
    pitch = min(_WIDEST_CARD, (width - 2 * MARGIN) / len(parts[0]))
    panel = next((rule.panel for rule in FloorHooks.of(line.problem.rules)), _panel)
    return [panel(line, part, pitch, width) for part in parts]


def _panel(line: LineView, stations: Sequence[StationView], pitch: float, width: int) -> Panel:
    is_u = line.problem.line.layout == "u"
    rows = [card_rows(station) for station in stations]
    card_height = HEAD + ROW * max(map(len, rows)) + LOAD_ROOM
    panel = Panel(width, BELT_ROOM + card_height + (BELT_ROOM + 10 if is_u else 14))
    belts = {"entry": 20.0, "exit": 2 * BELT_ROOM + card_height - 20.0} if is_u else {"entry": 20.0}
    draw_conveyor(panel, line, stations, pitch, belts)
    for i, station in enumerate(stations):
        left = MARGIN + i * pitch + 5
        for side, belt in belts.items():
            draw_link(panel, station, side, left + 12, belt, BELT_ROOM + (card_height if side == "exit" else 0), pitch)
        card = Box(left, BELT_ROOM, pitch - 10, card_height, Paint(PAPER))
        draw_card(panel, line, station, card, rows[i])
        draw_load(panel, line, station, card)
    return panel


def draw_conveyor(
    panel: Panel, line: LineView, stations: Sequence[StationView], pitch: float, belts: dict[str, float]
) -> None:
    """`belts` gives the y of each leg. An ellipsis shows that a belt continues in the next or the previous panel."""
    first, last = stations[0] is line.stations[0], stations[-1] is line.stations[-1]
    left, right, is_u = MARGIN - 6, MARGIN + pitch * len(stations) + 8, "exit" in belts
    for side, y in belts.items():
        forward = side == "entry"
        panel.add(segment(left, y, right, y, _BELT, 14))
        for i in range(len(stations)):
            panel.add(arrowhead(MARGIN + (i + 0.6) * pitch, y, 6 if forward else -6, 0, INK, 1.5))
        panel.add(Label(left - 5, y, ("In" if forward else "Out") if first else "…", "end", bold=True))
        if not (last and is_u):
            panel.add(Label(right + 5, y, "Out" if last else "…", bold=True))
    if last and is_u:
        top, bottom, bend = belts["entry"], belts["exit"], right + 14
        turn = ((right - 1, top), (bend - 8, top), (bend, top + 8), (bend, bottom - 8), (bend - 8, bottom))
        panel.add(
            shapes.Stroke((*turn, (right - 1, bottom)), _BELT, 14), arrowhead(bend, (top + bottom) / 2, 0, 6, INK, 1.5)
        )


def draw_link(panel: Panel, station: StationView, side: str, x: float, belt: float, edge: float, pitch: float) -> None:
    """Join the station to a belt that it works on, and list the tasks that it does there."""
    if ids := [task.id for task in station.tasks if task.side == side]:
        belt_edge = belt + (7 if edge > belt else -7)
        label = Label(x + 6, (belt_edge + edge) / 2, _listed(ids, pitch - 18), size=11)
        panel.add(segment(x, belt_edge, x, edge, MUTED, 2), label)


def _listed(ids: Sequence[str], width: float) -> str:
    whole = ", ".join(ids)
    return whole if fitted(whole, width, 11) == whole else counted(len(ids), "task")


def card_rows(station: StationView, side: str | None = None) -> list[CardRow]:
    """The rows of a station's card: the operators, and then what the rules add, such as machines."""
    crew = [
        CardRow(operator.label.removeprefix(f"{side} ") if side else operator.label, operator.kind[0].upper())
        for operator in station.operators
        if operator.side == side
    ]
    of_rules = [row for note in station.notes for row in note.card_rows if row.side == side]
    return (crew or [CardRow("Nobody", colour=MUTED)]) + of_rules


def draw_card(panel: Panel, line: LineView, station: StationView, card: Box, rows: Sequence[CardRow]) -> None:
    is_bottleneck = station.number in line.bottlenecks
    x, room = card.x + 8, card.width - 16
    size, marks = 12 if room > 100 else 10, station.mark + "*" * is_bottleneck
    tip = "; ".join([station.crew, *station.remarks])
    card = card._replace(paint=Paint(PAPER, stroke=ALERT if is_bottleneck else MUTED), radius=6, tip=tip)
    pile = max((note.cards for note in station.notes), default=1)
    for depth in reversed(range(min(pile, 3))):
        panel.add(card._replace(x=card.x + depth * _PILE_OFFSET, y=card.y + depth * _PILE_OFFSET))
    heading = station_label(station.title, station.name, marks, room + 6, size)
    panel.add(Label(x, card.y + 15, heading, size=size, colour=ALERT if is_bottleneck else INK, bold=True))
    for i, row in enumerate(rows):
        y, indent = card.y + 37 + i * ROW, 24 * bool(row.letter)
        if row.letter:
            fill, radius = _ICONS.get(row.letter, (shapes.SHADE, 4))
            panel.add(Box(x, y - 9, 18, 18, Paint(fill), radius), Label(x + 9, y, row.letter, "middle", 10, bold=True))
        panel.add(Label(x + indent, y, fitted(row.text, room - indent, 11), size=11, colour=row.colour))


def draw_load(panel: Panel, line: LineView, station: StationView, card: Box) -> None:
    x, room, bottom = card.x + 8, card.width - 16, card.y + card.height
    colour = ALERT if station.number in line.bottlenecks else INK
    load = wording.timed(line.problem, station.load_per_piece)
    panel.add(
        Label(x, bottom - 25, fitted(f"{load} a piece" if station.cycles > 1 else f"Load {load}", room, 11), size=11),
        Box(x, bottom - 15, room, 7, Paint(shapes.SHADE, stroke=shapes.GRID)),
        Box(x, bottom - 15, room * fraction(station.load, station.window), 7, Paint(colour, stroke=colour)),
    )
