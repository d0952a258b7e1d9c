"""A line against today's: the gain, what becomes of each station, and the moves."""

from collections.abc import Iterator
from typing import NamedTuple

from hrcjax.model.problem import Problem
from hrcjax.model.result import Result
from hrcjax.model.today import line_before, todays_fault, todays_line
from hrcjax.model.verifying import exceeds
from hrcjax.report import wording
from hrcjax.report.view import LineView, StationView, share_of
from hrcjax.text import counted, printable

NEW_TASK, DROPPED_TASK = "(new task)", "(no longer done)"


class Pair(NamedTuple):
    """A station today and on the new line. A new one has no `before`, and a closed one no `after`."""

    name: str
    before: StationView | None
    after: StationView | None

    @property
    def fate(self) -> str:
        return "closed" if self.after is None else "new" if self.before is None else ""


class Move(NamedTuple):
    id: str
    name: str
    source: str
    target: str
    who: str


class Change(NamedTuple):
    """A key figure today and on the new line."""

    label: str
    before: float
    after: float


class Today:
    """Today's line, worked out once for all lines of a front. `flaws` are sentences on what is wrong with it."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.line = problem, LineView(problem, line_before(problem))
        self.flaws = list(self._flaws())

    @property
    def basis(self) -> str:
        """How today's figures come about."""
        basis = "Today's figures take each task at its station, by a human alone where possible, one after another."
        if self.problem.line.drift is None:
            return basis
        return f"{basis} Loads are means, and both cycle times keep every variant within the drift."

    def gain(self, line: LineView) -> str:
        """'3 moves: cycle time from 66 to 60 s (10.0% more output), 1 station fewer.'"""
        return f"{counted(line.solution.moves or 0, 'move')}: {self.bought(line)}."

    def bought(self, line: LineView) -> str:
        problem, old, new = self.problem, self.line.solution, line.solution
        changes = ["the same cycle time"]
        if exceeds(old.cycle_time, new.cycle_time) or exceeds(new.cycle_time, old.cycle_time):
            more = share_of(old.cycle_time - new.cycle_time, new.cycle_time)
            times = f"from {wording.shown(problem, old.cycle_time)} to {wording.timed(problem, new.cycle_time)}"
            changes = [f"cycle time {times} ({wording.percent(abs(more))} {'more' if more > 0 else 'less'} output)"]
        counts = {
            "station": new.num_stations - old.num_stations,
            "human": line.humans - self.line.humans,
            "robot": line.robots - self.line.robots,
        }
        changes += [f"{counted(-by, noun)} fewer" for noun, by in counts.items() if by < 0]
        changes += [counted(by, f"more {noun}") for noun, by in counts.items() if by > 0]
        return ", ".join(changes)

    def changes(self, line: LineView) -> list[Change]:
        problem = self.problem

        def figures(each: LineView) -> dict[str, float]:
            cycle_time, strain = each.solution.cycle_time, each.solution.strain
            return {
                wording.objective_label(problem, "cycle_time"): wording.tidy(problem, cycle_time),
                "Output per hour": float(wording.rounded(wording.output_per_hour(problem, cycle_time))),
                "Stations": each.solution.num_stations,
                "Humans": each.humans,
                **({"Robots": each.robots} if line.robots or self.line.robots else {}),
                "Efficiency (%)": round(100 * each.efficiency, 1),
                **({} if strain is None else {"Highest strain": wording.tidy(problem, strain)}),
            }

        after = figures(line)
        return [Change(label, before, after[label]) for label, before in figures(self.line).items()]

    def pairs(self, line: LineView) -> list[Pair]:
        """The stations of both lines, along the conveyor."""
        waiting, pairs = {station.was or 0: station for station in self.line.stations}, []
        for station in line.stations:
            passed = [waiting.pop(was) for was in list(waiting) if was < (station.was or 0)]
            pairs += [Pair(closed.name, closed, None) for closed in passed]
            pairs.append(Pair(station.name, waiting.pop(station.was or 0, None), station))
        return pairs + [Pair(closed.name, closed, None) for closed in waiting.values()]

    def fates(self, line: LineView) -> list[str]:
        """A sentence for the stations that close, and one for each that is new."""
        closed = [pair.name for pair in self.pairs(line) if pair.fate == "closed"]
        sentences = [f"Closed: {wording.stations_named(closed)}."] if closed else []
        for previous, station in zip([None, *line.stations], line.stations, strict=False):
            if station.is_new:
                place = f"after {wording.stations_named([previous.name])}" if previous else "at the start of the line"
                sentences.append(f"{station.name} is a new station, {place}.")
        return sentences

    def moves(self, line: LineView) -> list[Move]:
        """What the shop floor must rearrange: moved and new tasks along the line, then those that fall away."""
        moves = [
            Move(task.id, task.name, task.today or NEW_TASK, station.name, station.who(task))
            for station in line.stations
            for task in station.tasks
            if task.change
        ]
        done = {task.id for station in line.stations for task in station.tasks}
        return moves + [
            Move(task.id, task.name, station.name, DROPPED_TASK, "")
            for station in self.line.stations
            for task in station.tasks
            if task.by and task.id not in done
        ]

    def caveats(self, line: LineView) -> list[str]:
        """Why the comparison is not like for like; empty if it is."""
        new = sum(task.change == "new" for station in line.stations for task in station.tasks)
        lacking = f"Today's line is incomplete: its figures leave out {counted(new, 'new task')}."
        return [lacking] * bool(new) + self.flaws

    def _flaws(self) -> Iterator[str]:
        problem, takt = self.problem, self.problem.line.cycle_time
        running = todays_line(problem)
        if fault := todays_fault(problem):
            yield printable(fault)
        if takt and exceeds(running.cycle_time, takt):
            yield f"Today's line misses the takt of {wording.timed(problem, takt)}."
        if exceeds(self.line.solution.cycle_time, running.cycle_time):
            pace = wording.timed(problem, running.cycle_time)
            yield f"If today's operators work side by side, today's cycle time is {pace} and the gain is smaller."


def today_of(problem: Problem) -> Today | None:
    return Today(problem) if problem.has_today else None


def other_notes(result: Result) -> list[str]:
    """The run's notes, but for the one that the comparison with today has already."""
    said = todays_fault(result.problem) if result.solutions and result.problem.has_today else None
    return [printable(note) for note in result.notes if note != said]
