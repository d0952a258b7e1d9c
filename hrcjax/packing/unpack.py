"""The kernels' lines as solutions, and a given solution as such a line."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

import numpy as np

from hrcjax.model.problem import SIDES, Side
from hrcjax.model.solution import Placement, Solution, Station
from hrcjax.model.timetable import Plan, Step, timetable
from hrcjax.packing.crews import Crew
from hrcjax.packing.pack import Packed
from hrcjax.packing.staffing import FIRST, Lane
from hrcjax.packing.ways import Team, team_of
from hrckernels.tables import SKIPPED, LineArrays, lane_of, placement, station_of


def unpack(packed: Packed, line: LineArrays) -> Solution:
    """One line, as NumPy arrays without the batch axis. Times are worked out anew from the problem's own values."""
    problem, staffing, time = packed.problem, packed.staffing, packed.units.time
    pairs: Any = zip(np.asarray(line.placements).tolist(), np.asarray(line.jobs).tolist(), strict=True)
    placed = sorted((word, job) for word, job in pairs if word >= 0)
    crews, shifts = np.asarray(line.crews).tolist(), np.asarray(line.shifts).tolist()

    waiting = {problem.tasks[task].id for _, job in placed for task in packed.jobs.tasks[job]}
    entry: dict[int, list[Step]] = defaultdict(list)
    exit_: dict[int, list[Step]] = defaultdict(list)
    for word, job in placed:
        station = int(station_of(word))
        for step in _steps(packed, job, crews[station], int(lane_of(word))):
            task = problem.tasks[step.task]
            if packed.spec.u_line and not waiting.isdisjoint(task.after):
                exit_[station].insert(0, Step(step.task, step.mode, step.by, "exit"))
            else:
                entry[station].append(step)
                waiting.discard(task.id)
    plans = []
    for station in sorted({*entry, *exit_}):
        crew, steps = staffing.crews[crews[station]], entry[station] + exit_[station]
        plans.append(Plan(crew.operators, steps, time.value(shifts[station]), crew.copies, _sides(crew)))
    return timetable(problem, plans, time.value(int(line.cycle)) if packed.tables.overrun else None)


def _steps(packed: Packed, job: int, crew: int, lane: int) -> Iterator[Step]:
    problem, staffing = packed.problem, packed.staffing
    way = staffing.ways[staffing.way_of[crew, lane, job]]
    if way is None:
        raise RuntimeError(f"a kernel gave job {job} to a crew that cannot do it")
    for task, mode in zip(packed.jobs.tasks[job], way.modes, strict=True):
        team = team_of(problem, problem.tasks[task].modes[mode].by)
        yield Step(task, mode, _operators(staffing.crews[crew], staffing.lanes[lane], team))


def _operators(crew: Crew, lane: Lane, team: Team) -> tuple[int, ...]:
    """The team's places in `crew.operators`."""
    places = []
    for kind, seat in enumerate((lane.human or FIRST, lane.robot or FIRST)):
        if team[kind]:
            before = sum(len(side.operators) for side in crew.sides[: seat.side])
            places.append(before + kind * len(crew.sides[seat.side].humans) + seat.slot)
    return tuple(places)


def _sides(crew: Crew) -> tuple[Side, ...]:
    return tuple(SIDES[k] for k, side in enumerate(crew.sides) for _ in side.operators) if crew.sides[1:] else ()


def as_line(packed: Packed, solution: Solution) -> LineArrays:
    """The nearest that the kernels' crews and lanes come to a solution: a seed for search, not a line to unpack.

    Its `cycle` is -1, which marks it.
    """
    problem, staffing = packed.problem, packed.staffing
    size, stations = len(packed.jobs.links), packed.spec.slots
    placements: Any = np.full(size, SKIPPED, np.int32)
    crews, turn = np.zeros(stations, np.int32), 0
    for number, station in enumerate(solution.stations):
        crews[number] = crew = next((c for c, own in enumerate(staffing.crews) if _covers(own, station)), 0)
        for task in sorted(station.tasks, key=lambda t: (t.side == "exit", -t.end if t.side == "exit" else t.start)):
            index = problem.task_index[task.id]
            job = packed.jobs.of_task[index]
            if packed.jobs.tasks[job][0] == index:
                placements[job], turn = placement(number, turn, _lane(packed, crew, job, station, task)), turn + 1
    arrays: Any = np.arange(size, dtype=np.int32), placements, crews, np.zeros_like(crews), np.int32(-1)
    return LineArrays(*arrays)


def _covers(crew: Crew, station: Station) -> bool:
    wanted, own = (
        Counter(zip_longest(station.operators, station.sides)),
        Counter(zip_longest(crew.operators, _sides(crew))),
    )
    return crew.copies == station.copies and wanted <= own


def _lane(packed: Packed, crew: int, job: int, station: Station, task: Placement) -> int:
    """The first that does the task in its mode, and from its side."""
    staffing = packed.staffing
    for number, way in enumerate(staffing.ways[way] for way in staffing.way_of[crew, :, job]):
        if way and way.modes[0] == task.mode:
            step, sides = next(_steps(packed, job, crew, number)), _sides(staffing.crews[crew])
            if not (sides and task.by) or sides[step.by[0]] == station.sides[task.by[0]]:
                return number
    return 0
