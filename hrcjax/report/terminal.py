"""A result as tables in a terminal."""

import sys
from collections.abc import Iterable, Iterator

from rich import box
from rich.console import Console, RenderableType
from rich.table import Table

from hrcjax.model.result import Result
from hrcjax.report import claims, wording
from hrcjax.report.view import LineView, StationView, share_of, view
from hrcjax.rules.today import report as today
from hrcjax.rules.variants import report as variants
from hrcjax.text import counted

_BAR_CELLS = 10
_MOST_NAMED = 60


def console() -> Console:
    """Standard output, on which brackets and colons in users' text mean nothing."""
    return Console(markup=False, emoji=False, highlight=False, width=None if sys.stdout.isatty() else 110)


def table(headers: Iterable[str], right: Iterable[int] = ()) -> Table:
    """A table whose cells wrap and are never cut. `right` lists the columns of numbers."""
    made = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for i, header in enumerate(headers):
        made.add_column(header, justify="right" if i in right else "left", overflow="fold")
    return made


def print_result(result: Result, point: int = 1) -> None:
    out = console()
    problem = result.problem
    out.print(f"{wording.title(problem)}: {wording.rules_summary(problem)}", style="bold", soft_wrap=True)
    out.print(f"{claims.limits_summary(problem)}\n", soft_wrap=True)
    if result.solutions:
        line, before = view(result, point), today.today_of(problem)
        if len(result.objectives) > 1:
            out.print(_front(result, point, before if before and before.is_known else None))
            choice = f"Line {point} of a front of {counted(len(result.solutions), 'line')} (--point N shows another):"
            out.print(f"\n{choice}\n", style="bold")
        out.print(_stations(line, out.options.ascii_only), "", _figures(line), "")
        if problem.has_strain:
            out.print(f"{wording.STRAIN_CAVEAT}\n", soft_wrap=True)
        for part in (*_variants(line), *(_against(before, line, out.options.ascii_only) if before else ())):
            out.print(part, soft_wrap=isinstance(part, str))
        closing = claims.verdict(result, line.solution)
    else:
        closing = claims.no_line(result)
    for sentence in (closing, *today.other_notes(result)):
        out.print(sentence, soft_wrap=True)
    out.print(claims.run_summary(result), style="dim", soft_wrap=True)


def _front(result: Result, point: int, before: today.Today | None) -> Table:
    labels = [wording.objective_label(result.problem, name) for name in result.objectives]
    front = table(["Line", *labels, *["Against today"] * bool(before)], right=range(len(labels) + 1))
    for i, solution in enumerate(result.solutions, 1):
        values = [wording.shown(result.problem, getattr(solution, name)) for name in result.objectives]
        values += [before.bought(view(result, i))] if before else []
        front.add_row(f"> {i}" if i == point else str(i), *values, style="bold" if i == point else None)
    return front


def _stations(line: LineView, ascii_only: bool) -> Table:
    problem, strained = line.problem, line.problem.has_strain
    takt = problem.line.cycle_time
    of_station = ["Station", wording.with_unit(problem, "Load"), "", *["Of takt"] * bool(takt)]
    headers = [*of_station, "Crew", "Busy", *["Strain"] * strained]
    numbers = [i for i, header in enumerate(headers) if header not in ("", "Crew")]
    stations = table([*headers, "Tasks in order"], right=numbers)
    for station in line.stations:
        head = [
            station.name + f" x{station.copies}" * (station.copies > 1),
            wording.shown(problem, station.load_per_piece) + ("*" if station.number in line.bottlenecks else " "),
            _bar(station.load, station.window, ascii_only),
            *([f"{station.load_per_piece / takt:.0%}"] if takt else []),
        ]
        for i, operator in station.lanes:
            strain = ["" if operator.strain is None else wording.shown(problem, operator.strain)] * strained
            stations.add_row(*head, operator.label, f"{operator.utilisation:.0%}", *strain, _tasks_of(line, station, i))
            head = [""] * len(head)
        for remark in wording.station_remarks(line, station):
            stations.add_row(*[""] * len(headers), f"({remark})")
    return stations


def _bar(part: float, whole: float, ascii_only: bool) -> str:
    full, empty = "#." if ascii_only else "█░"
    cells = min(_BAR_CELLS, round(_BAR_CELLS * share_of(part, whole)))
    return full * cells + empty * (_BAR_CELLS - cells)


def _tasks_of(line: LineView, station: StationView, operator: int) -> str:
    """A task to a row where they have names and are few, else only their ids. Dummies go with the first operator."""
    problem = line.problem
    by_name = len(problem.tasks) <= _MOST_NAMED and any(task.name for task in station.tasks)
    marks = {"together": " (together)" if problem.line.work != "single" else "", "nobody": " (dummy)"}
    sides = []
    for on_exit, heading in ((False, ""), (True, "exit side: ")):
        tasks = [task for task in station.tasks if (task.side == "exit") == on_exit and operator in (task.by or (0,))]
        labels = [(task.title if by_name else task.id) + marks.get(task.team, "") for task in tasks]
        if labels:
            sides += [heading + label for label in labels] if by_name else [heading + ", ".join(labels)]
    return "\n".join(sides)


def _figures(line: LineView) -> Table:
    figures = Table.grid(padding=(0, 2))
    for style in ("", "bold", ""):
        figures.add_column(style=style, overflow="fold")
    for figure in wording.key_figures(line):
        if figure.label not in ("Balance delay", "Smoothness", "Utilisation"):
            figures.add_row(figure.label, figure.shown, figure.remark)
    figures.add_row("Bottleneck", "*", wording.bottleneck(line))
    return figures


def _variants(line: LineView) -> Iterator[RenderableType]:
    problem, own = line.problem, variants.variants_of(line)
    if not own:
        return
    rows = table(["Variant", "Share", wording.with_unit(problem, "Highest load"), "Overruns the cycle at"], (1, 2))
    for each in own:
        highest = wording.shown(problem, each.highest_load)
        rows.add_row(each.name, wording.percent(each.share), highest, each.overruns or "-")
    yield from (rows, "", variants.summary(problem, own), variants.MEANS, "")


def _against(before: today.Today, line: LineView, ascii_only: bool) -> Iterator[RenderableType]:
    problem, highest = line.problem, max(before.line.solution.cycle_time, line.solution.cycle_time)

    def cells(station: StationView | None, otherwise: str) -> list[str]:
        if station is None:
            return [otherwise, ""]
        return [wording.shown(problem, station.load_per_piece), _bar(station.load_per_piece, highest, ascii_only)]

    loads = table(["Station", wording.with_unit(problem, "Today"), "", wording.with_unit(problem, "After"), ""], (1, 3))
    for pair in before.pairs(line):
        loads.add_row(pair.name, *cells(pair.before, "new"), *cells(pair.after, "closed"))
    if before.is_known:
        yield from (loads, "")
    yield from (before.gain(line), *before.fates(line), *before.caveats(line), before.basis, "")
    if moves := before.moves(line):
        listed = table(["Move", "From", "To", "Who"])
        for move in moves:
            listed.add_row(f"{move.id} {move.name}", move.source, move.target, move.who)
        yield from (listed, "")
