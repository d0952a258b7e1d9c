"""The report as a workbook or a CSV file."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.chart import BarChart, Reference
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.page import PrintPageSetup
from openpyxl.worksheet.properties import PageSetupProperties

from hrcjax.formats.cells import csv_text, set_text
from hrcjax.model.objectives import objectives_of
from hrcjax.model.problem import SIDES
from hrcjax.model.result import Result
from hrcjax.report import claims, wording
from hrcjax.report.view import LineView, StationView, TaskView, view
from hrcjax.rules.today import report as today
from hrcjax.rules.variants import report as variants

Row = Mapping[str, str | float]
Lines = Mapping[int, LineView]


def write_csv(result: Result, path: Path, point: int | None) -> None:
    """The byte-order mark makes Excel read the file as UTF-8."""
    rows = list(_tasks(_lines(result, point)))
    with path.open("w", newline="", encoding="utf-8-sig") as file:
        writer = csv.writer(file)
        writer.writerow(rows[0])
        writer.writerows([csv_text(each) if isinstance(each, str) else each for each in row.values()] for row in rows)


def write_workbook(result: Result, path: Path, point: int | None) -> None:
    lines, book = _lines(result, point), Workbook(write_only=True)
    before, point = today.today_of(result.problem), min(lines)
    _sheet(book, "Summary", _summary(result, lines, before))
    if len(result.objectives) > 1:
        _sheet(book, "Front", _front(result, before if before and before.is_known else None))
    count, stations = len(lines[point].stations), list(_stations(lines))
    load = "load per piece" if result.problem.most_copies > 1 else "load"
    _chart(_sheet(book, "Stations", stations), stations[:count], [load], f"Load by station, line {point}")
    if before and before.is_known:
        pairs, count_of_both = list(_before_and_after(lines, before)), len(before.pairs(lines[point]))
        sheet = _sheet(book, "Before and after", pairs)
        _chart(sheet, pairs[:count_of_both], ["load today", "load after"], f"Load today and after, line {point}")
    if before and (moves := list(_moves(lines, before))):
        _sheet(book, "Moves", moves)
    if result.problem.variants:
        _sheet(book, "Variants", _variants(lines))
    _sheet(book, "Operators", _operators(lines))
    _sheet(book, "Tasks", _tasks(lines))
    book.save(content := io.BytesIO())  # on a full disk, openpyxl would leave the file open
    path.write_bytes(content.getvalue())


def _lines(result: Result, point: int | None) -> Lines:
    points = range(1, len(result.solutions) + 1) if point is None else [point]
    return {each: view(result, each) for each in points}


def _summary(result: Result, lines: Lines, before: today.Today | None) -> Iterator[Row]:
    def row(figure: str, value: str | float = "", unit: str = "", remark: str = "") -> Row:
        return {"figure": figure, "value": value, "unit": unit, "remark": remark}

    point = min(lines)
    line = lines[point]
    yield row("Problem", remark=f"{wording.title(result.problem)}: {wording.rules_summary(result.problem)}")
    yield row("Limits", remark=claims.limits_summary(result.problem))
    if len(result.solutions) > 1:
        yield row("Line", point, remark=f"of the {len(result.solutions)} on the sheet Front")
    yield from (row(each.label, each.value, each.unit, each.remark) for each in wording.key_figures(line))
    yield row("Bottleneck", remark=wording.bottleneck(line))
    if before:
        yield row("Against today", remark=" ".join([before.gain(line), *before.fates(line), *before.caveats(line)]))
        yield from (row(f"Today: {each.label}", each.before) for each in before.changes(line))
        yield row("Today", remark=before.basis)
    if own := variants.variants_of(line):
        yield row("Variants", len(own), remark=f"{variants.summary(result.problem, own)} {variants.MEANS}")
        yield from (row("Overrun", remark=f"{each.name}: {each.overruns}") for each in own if each.overruns)
    if result.problem.has_strain:
        yield row("Strain", remark=wording.STRAIN_CAVEAT)
    yield row("Quality", remark=claims.verdict(result, line.solution))
    yield row("Search", remark=claims.run_summary(result))
    yield from (row("Note", remark=note) for note in today.other_notes(result))


def _front(result: Result, before: today.Today | None) -> Iterator[Row]:
    problem = result.problem
    for point, solution in enumerate(result.solutions, 1):
        values = {name: wording.tidy(problem, getattr(solution, name)) for name in objectives_of(problem)}
        yield {"line": point, **values, **({"against today": before.bought(view(result, point))} if before else {})}


def _stations(lines: Lines) -> Iterator[Row]:
    for point, line in lines.items():
        problem, has_machines = line.problem, _has_machines(line)
        for station in line.stations:
            row: dict[str, str | float] = {
                "line": point,
                "station": _name(station.name),
                "load": station.load,
                "idle": station.idle,
                "window": station.window,
                "bottleneck": "yes" if station.number in line.bottlenecks else "",
                "crew": station.crew,
                "tasks": ", ".join(task.id for task in station.tasks),
            }
            if takt := problem.line.cycle_time:
                row["load against takt (%)"] = round(100 * station.load_per_piece / takt, 2)
            if problem.has_today:
                row |= {"position": station.number, "new": "yes" if station.is_new else ""}
            if problem.most_copies > 1:
                row |= {"copies": station.copies, "load per piece": station.load_per_piece}
            if has_machines:
                row["machines"] = ", ".join(station.machines)
            if problem.line.layout == "two-sided":
                row |= {f"{side} side waits": station.waiting(side) for side in SIDES}
            yield _tidied(line, row)


def _before_and_after(lines: Lines, before: today.Today) -> Iterator[Row]:
    for point, line in lines.items():
        for pair in before.pairs(line):
            old, new = (station.load_per_piece if station else "" for station in (pair.before, pair.after))
            row: Row = {"line": point, "station": _name(pair.name), "load today": old, "load after": new}
            yield _tidied(line, {**row, "change": pair.fate})


def _moves(lines: Lines, before: today.Today) -> Iterator[Row]:
    for point, line in lines.items():
        for move in before.moves(line):
            places = {"from": _name(move.source), "to": _name(move.target)}
            yield {"line": point, "task": move.id, "name": move.name, **places, "by": move.who}


def _variants(lines: Lines) -> Iterator[Row]:
    for point, line in lines.items():
        for variant in variants.variants_of(line):
            for station in variant.line.stations:
                row: Row = {
                    "line": point,
                    "variant": variant.name,
                    "share (%)": round(100 * variant.share, 2),
                    "station": _name(station.name),
                    "load": station.load,
                    "window": station.window,
                    "overrun": station.overrun or "",
                }
                yield _tidied(line, row)


def _operators(lines: Lines) -> Iterator[Row]:
    for point, line in lines.items():
        for station in line.stations:
            for _, operator in station.lanes:
                row: dict[str, str | float] = {
                    "line": point,
                    "station": _name(station.name),
                    "operator": operator.label,
                    "kind": operator.kind,
                    "busy": operator.busy,
                    "utilisation (%)": round(100 * operator.utilisation, 2),
                }
                if line.problem.has_strain:
                    row["strain"] = "" if operator.strain is None else operator.strain
                if operator.side:
                    row["side"] = operator.side
                if line.problem.most_copies > 1:
                    row["copies"] = station.copies
                yield _tidied(line, row)


def _tasks(lines: Lines) -> Iterator[Row]:
    """These rows are all that a CSV file holds, so they repeat what the rules say of a station."""
    for point, line in lines.items():
        own, has_machines = variants.variants_of(line), _has_machines(line)
        for s, station in enumerate(line.stations):
            on_variants = {each.name: each.line.stations[s] for each in own}
            times = {name: {task.id: task.duration for task in each.tasks} for name, each in on_variants.items()}
            overruns = ", ".join(
                f"{name} by {wording.timed(line.problem, each.overrun)}"
                for name, each in on_variants.items()
                if each.overrun
            )
            for task in station.tasks:
                row: dict[str, str | float] = {"line": point, **_task(line, station, task)}
                if has_machines:
                    row["machine"] = task.machine or ""
                if own:
                    row |= {f"duration@{name}": each.get(task.id, 0) for name, each in times.items()}
                    row["station overruns on"] = overruns
                yield _tidied(line, row)


def _task(line: LineView, station: StationView, task: TaskView) -> Row:
    problem = line.problem
    row: dict[str, str | float] = {
        "station": _name(station.name),
        "task": task.id,
        "name": task.name,
        "by": station.who(task),
        "start": task.start,
        "end": task.end,
        "duration": task.duration,
        "side": "" if problem.line.layout == "two-sided" and not task.by else task.side,
        "remarks": wording.task_remark(problem, task),
    }
    if problem.has_today:
        row |= {"today": _name(task.today or ""), "change": task.change}
    if problem.most_copies > 1:
        row["station copies"] = station.copies
    if problem.has_strain:
        row["strain"] = "" if task.strain is None else task.strain
    return row


def _has_machines(line: LineView) -> bool:
    return any(task.machine for task in line.problem.tasks)


def _name(station: str) -> str | int:
    """A plain number stays one, so that it sorts. 010 is a name."""
    return int(station) if re.fullmatch("[1-9][0-9]{0,8}", station) else station


def _tidied(line: LineView, row: Row) -> Row:
    return {key: value if isinstance(value, str) else wording.tidy(line.problem, value) for key, value in row.items()}


def _sheet(book: Workbook, title: str, source: Iterable[Row]) -> Any:
    rows, sheet = list(source), book.create_sheet(title)
    headers = list(rows[0])
    for column, header in enumerate(headers, 1):
        longest = max(len(str(row[header])) for row in rows)
        sheet.column_dimensions[get_column_letter(column)].width = min(80, max(longest, len(header) + 3) + 2)
    sheet.freeze_panes = "A2"
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup = PrintPageSetup(orientation="landscape", fitToHeight=0)
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(headers))}{len(rows) + 1}"
    head = [_cell(sheet, header) for header in headers]
    for cell in head:
        cell.font = Font(name="Calibri", size=11, bold=True)
        if any(not isinstance(row[cell.value], str) for row in rows):
            cell.alignment = Alignment(horizontal="right", indent=2)  # above its numbers, clear of the filter button
    sheet.append(head)
    for row in rows:
        sheet.append([_cell(sheet, value) for value in row.values()])
    return sheet


def _cell(sheet: Any, value: str | float) -> Any:
    if not isinstance(value, str):
        return value
    if not value:
        return None
    cell = WriteOnlyCell(sheet)
    set_text(cell, value)
    if len(value) > 80:
        cell.alignment = Alignment(wrap_text=True, vertical="top")
    return cell


def _chart(sheet: Any, rows: Sequence[Row], columns: Sequence[str], title: str) -> None:
    """Bars by station of the sheet's first `rows`, which a user can paste into slides and restyle."""
    headers, last_row = list(rows[0]), len(rows) + 1
    chart = BarChart()
    chart.title = title
    for header in columns:
        values = Reference(sheet, min_col=headers.index(header) + 1, min_row=1, max_row=last_row)
        chart.add_data(values, titles_from_data=True)
    if len(columns) == 1:
        chart.legend = None
    chart.set_categories(Reference(sheet, min_col=headers.index("station") + 1, min_row=2, max_row=last_row))
    chart.x_axis.delete = chart.y_axis.delete = chart.varyColors = False
    chart.y_axis.scaling.min = 0
    sheet.add_chart(chart, f"{get_column_letter(len(headers) + 2)}2")
