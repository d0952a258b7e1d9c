"""Report what each further cobot gains, as a table and as sentences."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from hrcjax.model.problem import Problem
from hrcjax.model.result import Result
from hrcjax.report import claims, wording
from hrcjax.report.figures import output_per_hour
from hrcjax.report.hooks import report_hooks
from hrcjax.report.terminal import console, table
from hrcjax.report.view import LineView, fraction, view
from hrcjax.text import counted, number, printable


def relief_objective(problem: Problem) -> str | None:
    """The objective that measures the burden on people, such as strain, if the problem has one."""
    objectives = (rule.objective for rule in report_hooks(problem) if rule.objective)
    return next((each.name for each in objectives if each.is_relief), None)


def print_sweep(results: Sequence[Result], reliefs: Mapping[int, Result] | None = None) -> None:
    """Print the tables. `results[n]` is the run with up to n robots more than the plant has.

    `reliefs[n]` is the run that uses the same robots to minimise `relief_objective` instead.
    """
    problem, out = results[0].problem, console()
    uncounted = tuple(replace(each, count=None) if each.kind == "robot" else each for each in problem.resources)
    out.print(claims.limits_summary(replace(problem, resources=uncounted)), soft_wrap=True)
    if owned := _owned_robots(results):
        out.print(f"Every row has the plant's own robots ({owned}). In use counts them too.", soft_wrap=True)
    out.print()
    lines = [view(result, 1) if result.solutions else None for result in results]
    first = next(filter(None, lines), None)
    extras = [rule.objective.name for rule in report_hooks(problem) if rule.objective]
    cycle_time, *labels = (wording.objective_label(problem, name) for name in ("cycle_time", *extras))
    heading = "Added" if owned else "Cobots"
    headers = [heading, "In use", "Stations", "Humans", "Saved", cycle_time, "Per hour", *labels, "Status"]
    rows = table(headers, right=range(len(headers) - 1))
    for count, (result, line) in enumerate(zip(results, lines, strict=True)):
        cells = _cells(line, first, extras) if line and first else ["-"] * (len(headers) - 2)
        rows.add_row(str(count), *cells, result.status)
    out.print(rows, "")
    for sentence in [*answers(results), ""]:
        out.print(sentence, soft_wrap=True)
    if reliefs:
        _print_reliefs(reliefs, heading)
    for sentence in _footnotes(results, [*results, *(reliefs or {}).values()]):
        out.print(sentence, soft_wrap=True)


def _print_reliefs(reliefs: Mapping[int, Result], heading: str) -> None:
    out, lines = console(), {count: view(result, 1) for count, result in reliefs.items()}
    first = lines[min(lines)]
    problem, limits, objective = first.problem, first.problem.line, reliefs[min(lines)].objectives[0]
    humans = sum(each.count or 0 for each in problem.resources if each.kind == "human")
    pace = f" at {wording.timed(problem, limits.cycle_time)}" if limits.cycle_time else ""
    held = f"{counted(limits.stations or 0, 'station')} and {counted(humans, 'human')}{pace}"
    out.print(f"Or spend the cobots on relief, and keep {held}:\n", soft_wrap=True)
    rows = table([heading, "In use", wording.objective_label(problem, objective), "Taken off", "Status"], range(4))
    for count, line in lines.items():
        value, before = getattr(line.solution, objective), lines.get(count - 1)
        taken = wording.shown(problem, getattr(before.solution, objective) - value) if before else "-"
        rows.add_row(str(count), str(line.robots), wording.shown(problem, value), taken, reliefs[count].status)
    out.print(rows, "")


def answers(results: Sequence[Result]) -> list[str]:
    none = "Without a further cobot" if _owned_robots(results) else "Without a cobot"
    first = [] if results[0].solutions else [f"{none}: {_why_not(results[0])}"]
    of_each = " of each type" * (len(_added_types(results)) > 1)
    return first + [
        f"Cobot {count}{of_each} {_gain_sentence(*pair)}" for count, pair in enumerate(pairwise(results), 1)
    ]


def _owned_robots(results: Sequence[Result]) -> str:
    """Such as '1 x welder, 2 x UR5'; empty if the first row has no robots."""
    robots = (each for each in results[0].problem.resources if each.kind == "robot" and each.count)
    return ", ".join(f"{each.count} x {printable(each.name)}" for each in robots)


def _added_types(results: Sequence[Result]) -> list[str]:
    pairs = zip(results[0].problem.resources, results[-1].problem.resources, strict=True)
    return [printable(first.name) for first, last in pairs if first.count != last.count]


def _cells(line: LineView, first: LineView, extras: Sequence[str]) -> list[str]:
    problem, solution = line.problem, line.solution
    counts = line.robots, solution.num_stations, line.humans, first.humans - line.humans
    hourly = f"{output_per_hour(problem, solution.cycle_time):.1f}"
    cycle_time, *others = (wording.shown(problem, getattr(solution, name)) for name in ("cycle_time", *extras))
    return [*map(number, counts), cycle_time, hourly, *others]


def _why_not(result: Result) -> str:
    opening = "No line exists within the limits." if result.status == "infeasible" else claims.no_line(result)
    return " ".join([opening, *map(printable, result.notes)])


def _gain_sentence(without: Result, result: Result) -> str:
    if not result.solutions:
        return f"gives no line. {_why_not(result)}"
    if not without.solutions:
        return "makes the line possible." if without.status == "infeasible" else "gives the first line found."
    old, new = view(without, 1), view(result, 1)
    saved = {"station": old.solution.num_stations - new.solution.num_stations, "human": old.humans - new.humans}
    before, after = old.solution.cycle_time, new.solution.cycle_time
    gains = []
    if fewer := [counted(count, noun) for noun, count in saved.items() if count > 0]:
        gains.append(f"saves {' and '.join(fewer)}")
    if after < before:
        times = f"from {wording.shown(new.problem, before)} to {wording.timed(new.problem, after)}"
        gains.append(f"cuts the cycle time {times} ({wording.percent(fraction(before - after, after))} more output)")
    if not gains:
        return "buys nothing in the best line found."
    more = [counted(-count, f"more {noun}") for noun, count in saved.items() if count < 0]
    price = f", with {' and '.join(more)}" if more else ""
    doubt = "" if without.status == "optimal" else " The row above is not proven, so the gain may be smaller."
    return f"{', and '.join(gains)}{price}.{doubt}"


def _footnotes(results: Sequence[Result], searches: Sequence[Result]) -> list[str]:
    problem = results[0].problem
    line, types = problem.line, sum(resource.kind == "robot" for resource in problem.resources)
    added = _added_types(results)
    sentences = {
        "The status is that of the number of stations. Humans and cycle time are the best found.": line.cycle_time,
        "The status is that of the cycle time. The humans are the fewest found.": not line.cycle_time,
        f"Each row adds one {' and one '.join(added)}. --add NAME chooses the type.": types > 1 and added,
        "Per hour takes the times as seconds.": not line.time_unit,
        "A cobot's gain is against the row above. Saved counts the humans against the first row with a line.": True,
        "With a budget, operators are minimised and not humans.": line.budget is not None,
        **{note: True for rule in report_hooks(problem) for note in rule.cobot_notes},
        "A line that is not optimal may improve with a longer --time-limit.": any(
            result.status in ("feasible", "unknown") for result in searches
        ),
        "The comparison was interrupted.": searches[-1].interrupted,
    }
    return [sentence for sentence, applies in sentences.items() if applies]
