"""A line's key figures in plain words, the same in the terminal, the page and the workbook."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from hrcjax.model.problem import SIDES, Problem
from hrcjax.model.solution import Solution
from hrcjax.model.ticks import MAX_DIGITS
from hrcjax.model.verifier_helpers import exceeds
from hrcjax.report.view import LineView, StationView, TaskView
from hrcjax.text import counted, number, printable

OBJECTIVE_NAMES = {
    "cycle_time": "cycle time",
    "num_stations": "stations",
    "num_operators": "operators",
    "cost": "cost",
    "energy": "energy",
    "carbon": "carbon",
    "moves": "moves",
    "strain": "highest strain",
}
COUNTS = ("num_stations", "num_operators", "moves")
STRAIN_CAVEAT = "Strain is an additive score of your own: the sum of your points. It is no ergonomic assessment."
_PER_HOUR = {"s": 3600, "min": 60, "h": 1}


class KeyFigure(NamedTuple):
    """`value` and `unit` are for spreadsheets. `shown` is for reading, and `remark` says what it means."""

    label: str
    value: float
    unit: str
    shown: str
    remark: str


def title(problem: Problem) -> str:
    return printable(problem.name) or "Assembly line"


def tidy(problem: Problem, value: float) -> float:
    """Means and copies give fractions such as 52.333…, which keep a place more than the file's times, or two."""
    if problem.ticks.parts == 1 or not round(value, MAX_DIGITS):
        return value
    for_three_digits = 2 - math.floor(math.log10(abs(value)))
    return round(value, max(2, problem.ticks.digits + 1, for_three_digits))


def shown(problem: Problem, value: float) -> str:
    return number(tidy(problem, value))


def timed(problem: Problem, value: float) -> str:
    return f"{shown(problem, value)} {problem.line.time_unit or ''}".rstrip()


def with_unit(problem: Problem, label: str) -> str:
    return f"{label} ({problem.line.time_unit})" if problem.line.time_unit else label


def objective_label(problem: Problem, objective: str) -> str:
    label = OBJECTIVE_NAMES[objective].capitalize()
    return with_unit(problem, label) if objective == "cycle_time" else label


def percent(share: float) -> str:
    return f"{share:.1%}"


def rounded(value: float) -> str:
    """A derived figure: four digits, but never coarser than whole units."""
    return number(round(value) if abs(value) >= 1000 else float(f"{value:.4g}"))


def output_per_hour(problem: Problem, cycle_time: float) -> float:
    """Times without a unit count as seconds, and whoever shows this figure says so."""
    return _PER_HOUR[problem.line.time_unit or "s"] / cycle_time if cycle_time else 0


def key_figures(line: LineView) -> list[KeyFigure]:
    problem, solution, unit = line.problem, line.solution, line.problem.line.time_unit or ""
    hourly = output_per_hour(problem, solution.cycle_time)
    staff = f"{counted(line.humans, 'human')} and {counted(line.robots, 'robot')}"
    staff += ", with copies" if solution.num_stations > len(line.stations) else ""
    pieces = "pieces, without stops" if unit else "pieces, if the times are seconds"
    labour = "of the people's time is work"
    if takt := problem.line.cycle_time:
        pieces += f"; {rounded(output_per_hour(problem, takt))} at the takt"
        labour += f"; {percent(line.at_takt(line.labour_utilisation))} at the takt"

    def duration(label: str, value: float, remark: str) -> KeyFigure:
        return KeyFigure(label, tidy(problem, value), unit, timed(problem, value), remark)

    def ratio(label: str, value: float, remark: str) -> KeyFigure:
        return KeyFigure(label, round(100 * value, 2), "%", percent(value), remark)

    def amount(label: str, value: float, remark: str) -> KeyFigure:
        return KeyFigure(label, float(rounded(value)), "", rounded(value), remark)

    return [
        duration("Cycle time", solution.cycle_time, _against_takt(problem, solution)),
        amount("Output per hour", hourly, pieces),
        amount("Stations", solution.num_stations, staff),
        ratio("Efficiency", line.efficiency, "of the stations' time is load, at this cycle time"),
        *([ratio("Load against takt", line.at_takt(line.efficiency), "the efficiency at the takt")] if takt else []),
        *([ratio("Labour utilisation", line.labour_utilisation, labour)] if line.humans else []),
        ratio("Balance delay", line.balance_delay, "of the stations' time is idle"),
        duration("Idle time", line.idle, "per piece, over all stations"),
        duration("Smoothness", float(rounded(line.smoothness)), "0 means evenly loaded stations"),
        ratio("Utilisation", line.utilisation, "mean over all operators, human or robot"),
        *_plant_figures(line),
        *_resource_figures(problem, solution),
    ]


def _plant_figures(line: LineView) -> list[KeyFigure]:
    problem, solution, figures = line.problem, line.solution, []
    if solution.moves is not None:
        figures.append(KeyFigure("Moves", solution.moves, "", str(solution.moves), "of tasks to another station"))
    if solution.strain is not None:
        worst = [each.name for each in line.stations if any(who.strain == solution.strain for who in each.operators)]
        remark = f"points on one person, at {stations_named(worst, 4)}" if worst else "points on one person"
        strain = tidy(problem, solution.strain)
        figures.append(KeyFigure("Highest strain", strain, "points", number(strain), remark))
    if problem.line.layout == "two-sided":
        waiting = sum(station.waiting(side) for station in line.stations for side in SIDES)
        unit, remark = problem.line.time_unit or "", "per piece, of one side for the other"
        figures.append(KeyFigure("Waiting", tidy(problem, waiting), unit, timed(problem, waiting), remark))
    return figures


def _resource_figures(problem: Problem, solution: Solution) -> list[KeyFigure]:
    """Cost, energy and carbon, of which only those are listed that the problem has data for."""
    line, figures = problem.line, []
    if any(resource.cost for resource in problem.resources):
        remark = "of all operators" if line.budget is None else f"of a budget of {number(line.budget)}"
        figures.append(KeyFigure("Cost", solution.cost, "", number(solution.cost), remark))
    if any(resource.power or resource.idle_power for resource in problem.resources):
        for label, value, unit, given in (
            ("Energy", solution.energy, "kWh", "power is in kW"),
            ("Carbon", solution.carbon, "kg", "the factor is in kg per kWh"),
        ):
            remark = "per piece, in the file's units"
            if line.time_unit:
                remark = f"per piece: {rounded(value / _PER_HOUR[line.time_unit])} {unit}, if {given}"
            if label == "Energy" or line.carbon_factor:
                figures.append(KeyFigure(label, value, "", rounded(value), remark))
    return figures


def _against_takt(problem: Problem, solution: Solution) -> str:
    takt = problem.line.cycle_time
    if not takt:
        return "between two finished pieces"
    spare = round(takt - solution.cycle_time, 9)
    if exceeds(solution.cycle_time, takt):  # the workbench shows lines that break rules
        return f"misses the takt of {timed(problem, takt)} by {timed(problem, -spare)}"
    return f"meets the takt of {timed(problem, takt)}" + (f", with {timed(problem, spare)} to spare" if spare else "")


def stations_named(names: Sequence[str], most: int | None = None) -> str:
    """'station 3', or 'stations 1, 4 and 5'. Names such as WS10 need no such noun."""
    *others, last = names
    if most and len(others) >= most:
        others, last = others[: most - 1], f"{len(names) - most + 1} more"
    noun = f"station{'s' * bool(others)} " if any(name.isdecimal() for name in names) else ""
    return noun + (f"{', '.join(others)} and {last}" if others else last)


def bottleneck(line: LineView, most: int = 8) -> str:
    found = stations_named([line.stations[number - 1].name for number in line.bottlenecks], most)
    if all(line.stations[number - 1].idle > 0 for number in line.bottlenecks) and line.problem.line.drift is not None:
        return f"{found}, where a variant uses up the drift"
    return found


def rules_summary(problem: Problem) -> str:
    work = {
        "parallel": "a station's operators work side by side",
        "sequential": "one task at a time at each station",
        "single": "one team does all tasks of a station",
    }[problem.line.work]
    layout = "U" if problem.line.layout == "u" else problem.line.layout
    variants = f", {counted(len(problem.variants), 'variant')}" if problem.variants else ""
    return f"{counted(len(problem.tasks), 'task')}{variants}, {layout} line, {work}"


def missing_figures(line: LineView) -> str:
    """Names those of cost, energy and carbon that `key_figures` lacks; empty if it has them all."""
    given = {figure.label for figure in _resource_figures(line.problem, line.solution)}
    missing = [name for name in ("cost", "energy", "carbon") if name.capitalize() not in given]
    return f"Not shown, because the problem gives no data for it: {', '.join(missing)}." if missing else ""


def window_remark(problem: Problem, station: StationView, cycle_time: float) -> str:
    """What a station takes from its neighbours or gives to them; empty if nothing."""
    loans = ("previous", -station.opens), ("next", round(station.closes - station.copies * cycle_time, 9))
    return ", ".join(
        ("takes {} from the {} station" if time > 0 else "gives {} to the {} station").format(
            timed(problem, abs(time)), side
        )
        for side, time in loans
        if time
    )


def copies_remark(problem: Problem, station: StationView) -> str:
    """Empty for a station that is built once."""
    if station.copies == 1:
        return ""
    each = f"each copy works {timed(problem, station.load)} on one piece in {station.copies}"
    return f"built {station.copies} times: {each}, which is {timed(problem, station.load_per_piece)} per piece"


def station_remarks(line: LineView, station: StationView) -> list[str]:
    """What a table of stations must add to the load and the crew."""
    problem = line.problem
    remarks = [
        window_remark(problem, station, line.solution.cycle_time),
        copies_remark(problem, station),
        f"machines: {', '.join(station.machines)}" if station.machines else "",
        *(
            f"the {side} side waits {timed(problem, station.waiting(side))} for the {other}"
            for side, other in (SIDES, SIDES[::-1])
            if station.waiting(side)
        ),
    ]
    return [remark for remark in remarks if remark]


def task_remark(problem: Problem, task: TaskView) -> str:
    """What a work instruction must add to a task's times and team."""
    remarks = {
        "new task": task.change == "new",
        f"moved from {stations_named([task.today or ''])}": task.change == "moved",
        f"{task.side} side": problem.line.layout == "u",
        f"starts together with {task.joint_with}": task.joint_with,
        wait_remark(problem, task): task.wait,
        f"machine: {task.machine}": task.machine,
        f"tools: {', '.join(task.tools)}": task.tools,
        f"strain {number(task.strain or 0)}": task.strain,
        f"includes a setup of {timed(problem, task.setup)}": task.setup,
        f"then {changeover_remark(problem, task)}": task.changeover,
    }
    return "; ".join(remark for remark, applies in remarks.items() if applies)


def wait_remark(problem: Problem, task: TaskView) -> str:
    return f"waits {timed(problem, task.wait.duration)} for {task.wait.cause} on the other side" if task.wait else ""


def changeover_remark(problem: Problem, task: TaskView) -> str:
    return f"a changeover of {timed(problem, task.changeover)}{' back to the first task' * task.leads_back}"
