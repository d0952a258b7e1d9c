"""The question: only the limits and objectives that this problem's data make possible."""

import math
from typing import NamedTuple

from hrcjax.model.objectives import choose_objectives, objectives_of
from hrcjax.model.problem import Problem
from hrcjax.model.validate import LINE_CHOICES
from hrcjax.report.claims import limits_summary
from hrcjax.report.wording import OBJECTIVE_NAMES, rules_summary
from hrcjax.text import number, printable
from hrcjax.workbench.bench import Bench

_GOALS = {
    "cycle_time": "Shortest cycle time",
    "num_stations": "Fewest stations",
    "num_operators": "Fewest operators",
    "cost": "Lowest cost",
    "energy": "Least energy",
    "carbon": "Least carbon",
    "moves": "Fewest moves from today",
    "strain": "Least strain on one person",
}
_CHOICES = {
    "straight": "Straight",
    "u": "U-shaped",
    "two-sided": "Two-sided",
    "parallel": "Side by side",
    "sequential": "One task at a time",
    "single": "As one team",
}


class Field(NamedTuple):
    """One limit. `otherwise` is what holds while it is blank."""

    name: str
    label: str
    otherwise: str
    is_whole: bool = False
    choices: tuple[tuple[str, str], ...] = ()


def ask_screen(bench: Bench) -> dict[str, object]:
    snapshot, seen = bench.snapshot, bench.source.as_read(bench.snapshot)
    assert seen.problem
    own, asked = seen.problem, bench.source.problem_if_any(snapshot)
    stations = own.line.stations if seen.has_limit else None
    return {
        "question": snapshot.question.model_dump(),
        "mix": snapshot.reading.mix,
        "unit": own.line.time_unit,
        "own": {"stations": stations, "cycle_time": own.line.cycle_time},
        "usual": _usual(asked or own),
        "groups": [(title, [each._asdict() for each in fields]) for title, fields in _groups(own, bench) if fields],
        "variants": [(each.name, printable(each.name), each.demand) for each in own.variants],
        "goals": [(name, _GOALS[name]) for name in objectives_of(own) if _matters(own, name)],
        "summary": asked and _summary(asked, snapshot.question.objectives),
    }


def _usual(problem: Problem) -> dict[str, float]:
    """A takt and a number of stations that suit each other, to fill a field that has just been chosen."""
    times = [problem.duration(task.modes[0]) for task in problem.tasks]
    stations, takt = problem.line.stations, problem.line.cycle_time
    takt = takt or math.ceil(max(1.1 * sum(times) / problem.most_stations, *times) * 10) / 10
    return {"cycle_time": takt, "stations": stations or math.ceil(sum(times) / takt)}


def _groups(problem: Problem, bench: Bench) -> list[tuple[str, list[Field]]]:
    line, given = problem.line, bench.snapshot.question.limits.given()
    counts = {each.count for each in problem.resources if each.kind == "robot"}
    unit = f" ({line.time_unit})" if line.time_unit else ""

    def limit(name: str, label: str, applies: object, is_whole: bool = True) -> list[Field]:
        value = getattr(line, name)
        return [Field(name, label, _or_none(value), is_whole)] if applies or name in given else []

    def choice(name: str, label: str) -> Field:
        choices = tuple((each, _CHOICES[each]) for each in LINE_CHOICES[name])
        return Field(name, label, getattr(line, name), choices=choices)

    robots = Field("robots", "Cobots of each type", "as in the file" if len(counts) > 1 else _or_none(*counts), True)
    copies = Field("copies", "Copies for a long task", str(problem.most_copies), True)
    crews = [
        *[robots] * bool(counts),
        *limit("max_humans", "People at a station", True),
        *limit("max_robots", "Cobots at a station", counts),
        *limit("budget", "Budget", _matters(problem, "cost"), is_whole=False),
    ]
    plant = [
        *limit("max_moves", "Tasks moved from today", problem.has_today),
        *limit("max_machines", "Kinds of machine at a station", any(task.machine for task in problem.tasks)),
        *limit("max_strain", "Strain on one person", problem.has_strain, is_whole=False),
        *limit("drift", f"A variant's overrun{unit}", problem.variants, is_whole=False),
        *limit("share", f"Time shared with a neighbour{unit}", counts and line.work == "single", is_whole=False),
    ]
    return [
        ("At most", [*crews, *plant, copies]),
        ("The line", [choice("layout", "Shape"), choice("work", "A station's operators work")]),
    ]


def _or_none(value: float | None = None) -> str:
    return "no limit" if value is None else number(value)


def _matters(problem: Problem, objective: str) -> bool:
    """Without the data, every line has 0 of it."""
    has_power = any(each.power or each.idle_power for each in problem.resources)
    has_data = {
        "cost": any(each.cost for each in problem.resources),
        "energy": has_power,
        "carbon": has_power and problem.line.carbon_factor > 0,
    }
    return has_data.get(objective, True)


def _summary(problem: Problem, objectives: tuple[str, ...]) -> list[str]:
    if len(objectives) > 1:
        goal = f"The trade-offs between {' and '.join(OBJECTIVE_NAMES[name] for name in objectives)}."
    elif objectives:
        goal = f"{_GOALS[objectives[0]]}."
    else:
        moves = ", few moves" * problem.has_today
        goal = f"{_GOALS[choose_objectives(problem, None)[0]]}, then few operators{moves} and even loads."
    return [goal, f"{rules_summary(problem)}.", limits_summary(problem)]
