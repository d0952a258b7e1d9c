"""A solution joined with its problem: everything that tables and charts say of a line, worked out once."""

import math
from collections import Counter
from dataclasses import dataclass
from itertools import count, zip_longest
from typing import Literal

from hrcjax.errors import InputError
from hrcjax.model.measure import gaps, needed_cycle, span, timed_tasks
from hrcjax.model.problem import Problem, Side
from hrcjax.model.result import Result
from hrcjax.model.solution import Placement, Solution, Station
from hrcjax.model.ticks import MAX_DIGITS
from hrcjax.rules.changeovers.timetable import changeover_table
from hrcjax.rules.machines.timetable import machines
from hrcjax.rules.strain.timetable import strains
from hrcjax.rules.today.line import station_name
from hrcjax.rules.two_sides.report import Wait, waits
from hrcjax.rules.variants.timetable import on_variant
from hrcjax.text import counted, printable

Team = Literal["human", "robot", "together", "nobody"]


@dataclass(frozen=True)
class OperatorView:
    """`label` is the resource's name, with its side, and numbered if there are several of it.

    `strain` is None for a robot, and where the problem has none.
    """

    label: str
    kind: Literal["human", "robot"]
    busy: float
    utilisation: float
    side: Side | None
    strain: float | None


@dataclass(frozen=True)
class TaskView:
    """`changeover` is the time that the team needs after this task; it `leads_back` if it comes from `back`.

    `side` is entry or exit, or on a two-sided line left or right. `today` is the name of the task's station today.
    """

    id: str
    name: str
    team: Team
    by: tuple[int, ...]
    start: float
    end: float
    side: str
    setup: float
    changeover: float
    tools: tuple[str, ...]
    joint_with: str | None
    leads_back: bool
    machine: str | None
    strain: float | None
    wait: Wait | None
    today: str | None
    change: Literal["", "moved", "new"]

    @property
    def duration(self) -> float:
        return round(self.end - self.start, MAX_DIGITS)

    @property
    def title(self) -> str:
        return f"{self.id} {self.name}" if self.name else self.id


@dataclass(frozen=True)
class StationView:
    """`load` runs from the opening of the station's window until it is done; `idle` is the rest of the window.

    Both are those of one of the `copies`. `number` counts along the line, and `name` is what people call the station.
    """

    number: int
    name: str
    was: int | None
    is_new: bool
    copies: int
    machines: tuple[str, ...]
    operators: tuple[OperatorView, ...]
    tasks: tuple[TaskView, ...]
    opens: float
    closes: float
    load: float
    idle: float

    @property
    def window(self) -> float:
        return round(self.closes - self.opens, MAX_DIGITS)

    @property
    def load_per_piece(self) -> float:
        return round(self.load / self.copies, MAX_DIGITS)

    @property
    def overrun(self) -> float:
        """How long the station works past its window, which only a variant's own timetable can."""
        return max(0, -self.idle)

    @property
    def title(self) -> str:
        return f"Station {self.name}" if self.name.isdecimal() else self.name

    @property
    def lanes(self) -> list[tuple[int, OperatorView]]:
        """The operators with their indices, the left side first."""
        return sorted(enumerate(self.operators), key=lambda lane: lane[1].side == "right")

    @property
    def crew(self) -> str:
        return " + ".join(operator.label for _, operator in self.lanes)

    def waiting(self, side: str) -> float:
        """How long the teams of this side wait for the other side."""
        return round(sum(task.wait.duration for task in self.tasks if task.wait and task.side == side), MAX_DIGITS)

    def who(self, task: TaskView) -> str:
        return " + ".join(self.operators[each].label for each in task.by) or "nobody"


class LineView:
    """One line, or with `variant` that variant's own timetable on it. All text in it is printable."""

    def __init__(self, problem: Problem, solution: Solution, variant: str | None = None) -> None:
        self.problem, self.solution, self.variant = problem, solution, variant
        timed = [on_variant(problem, each, variant) if variant else each for each in solution.stations]
        shifts, names = [0, *(station.shift for station in timed)], _names(problem, solution)
        self.stations = [
            _station(problem, station, s + 1, names[s], shifts[s], solution.cycle_time)
            for s, station in enumerate(timed)
        ]
        built = [station for station in self.stations for _ in range(station.copies)]
        self.operators = [operator for station in built for operator in station.operators]
        self.humans = sum(operator.kind == "human" for operator in self.operators)
        self.robots = len(self.operators) - self.humans

        self.bottlenecks = [] if variant else _bottlenecks(problem, solution)
        self.idle = sum(station.idle for station in self.stations)  # a piece meets one copy of each
        self.smoothness = math.hypot(*(station.idle / station.copies for station in built))
        self.balance_delay = share_of(self.idle, len(built) * solution.cycle_time)
        self.efficiency = 1 - self.balance_delay
        self.utilisation = sum(operator.utilisation for operator in self.operators) / len(self.operators)
        busy_people = sum(operator.utilisation for operator in self.operators if operator.kind == "human")
        self.labour_utilisation = share_of(busy_people, self.humans)

    def at_takt(self, share: float) -> float:
        """A share of the line's own cycle time, as a share of the takt."""
        return share_of(share * self.solution.cycle_time, self.problem.line.cycle_time or 0)


def pick(result: Result, point: int) -> Solution:
    """The line at this place of the front, counted from 1."""
    if not result.solutions:
        raise InputError("\n".join([f"This run holds no line: its status is {result.status}.", *result.notes]))
    if not 1 <= point <= len(result.solutions):
        raise InputError(f"--point {point}: this run holds {counted(len(result.solutions), 'line')}.")
    return result.solutions[point - 1]


def view(result: Result, point: int) -> LineView:
    return LineView(result.problem, pick(result, point))


def share_of(part: float, whole: float) -> float:
    return part / whole if whole else 0


def _names(problem: Problem, solution: Solution) -> list[str]:
    """Stations that continue today's keep their names, and the others get one that is not taken."""
    if not problem.has_today:
        return [str(s + 1) for s in range(len(solution.stations))]
    unused = (f"New {n}" for n in count(1) if f"New {n}" not in problem.line.station_names)
    return [printable(station_name(problem, each.was)) if each.was else next(unused) for each in solution.stations]


def _bottlenecks(problem: Problem, solution: Solution) -> list[int]:
    paces = [round(needed_cycle(problem, station) - station.shift, MAX_DIGITS) for station in solution.stations]
    slowest = max(paces)
    return [number for number, pace in enumerate(paces, 1) if pace == slowest]


def _station(problem: Problem, station: Station, number: int, name: str, opens: float, cycle: float) -> StationView:
    closes, done = station.copies * cycle + station.shift, span(problem, station)
    tasks = _tasks(problem, station)
    return StationView(
        number=number,
        name=name,
        was=station.was,
        is_new=problem.has_today and station.was is None,
        copies=station.copies,
        machines=tuple(map(printable, machines(problem, station))),
        operators=_operators(problem, station, tasks, closes - opens),
        tasks=tasks,
        opens=opens,
        closes=closes,
        load=round(done - opens, MAX_DIGITS),
        idle=round(closes - done, MAX_DIGITS),
    )


def _operators(
    problem: Problem, station: Station, tasks: tuple[TaskView, ...], window: float
) -> tuple[OperatorView, ...]:
    places = list(zip_longest(station.operators, station.sides))
    operators, seen = [], Counter[tuple[str, Side | None]]()
    for i, ((name, side), strain) in enumerate(zip(places, strains(problem, station), strict=True)):
        seen[name, side] += 1
        label = f"{side} {name}" if side else name
        label += f" {seen[name, side]}" if places.count((name, side)) > 1 else ""
        kind = problem.resource_named[name].kind
        busy = round(math.fsum(task.end - task.start + task.changeover for task in tasks if i in task.by), MAX_DIGITS)
        borne = strain if problem.has_strain and kind == "human" else None
        operators.append(OperatorView(printable(label), kind, busy, share_of(busy, window), side, borne))
    return tuple(operators)


def _tasks(problem: Problem, station: Station) -> tuple[TaskView, ...]:
    timed, table = timed_tasks(station), changeover_table(problem, station.operators)
    between, held_up = dict(zip(timed, gaps(problem, station), strict=False)), waits(problem, station)
    before_back = timed[-1:] if table and table.back else []
    return tuple(
        _task(problem, station, each, between.get(each, 0), each in before_back, held_up.get(each.id))
        for each in sorted(station.tasks, key=lambda placement: (placement.start, placement.end))
    )


def _task(
    problem: Problem, station: Station, placement: Placement, changeover: float, leads_back: bool, wait: Wait | None
) -> TaskView:
    task = problem.tasks[problem.task_index[placement.id]]
    mode = task.modes[placement.mode]
    kinds = [problem.resource_named[station.operators[each]].kind for each in placement.by]
    partners = [b if a == task.id else a for a, b in problem.joint if task.id in (a, b)]
    is_new = problem.has_today and task.today is None and not task.is_dummy
    return TaskView(
        id=printable(task.id),
        name=printable(task.name),
        team="together" if len(kinds) == 2 else kinds[0] if kinds else "nobody",
        by=placement.by,
        start=placement.start,
        end=placement.end,
        side=station.sides[placement.by[0]] if station.sides and placement.by else placement.side,
        setup=mode.setup,
        changeover=changeover,
        tools=tuple(map(printable, mode.tools)),
        joint_with=printable(partners[0]) if partners else None,
        leads_back=leads_back,
        machine=task.machine and printable(task.machine),
        strain=mode.strain if "human" in kinds else None,
        wait=wait,
        today=printable(station_name(problem, task.today)) if task.today else None,
        change="new" if is_new else "" if task.today in (None, station.was) else "moved",
    )
