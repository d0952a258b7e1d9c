"""What the user can do. Whoever calls a method holds `lock`."""

import math
import threading
from functools import partial

from hrcjax.archive import save
from hrcjax.errors import BrokenRuleError, InputError
from hrcjax.model.breaches import breaches
from hrcjax.model.faults import shown
from hrcjax.model.objectives import choose_objectives
from hrcjax.model.problem import Problem
from hrcjax.model.result import Result
from hrcjax.model.solution import Solution
from hrcjax.model.verify import verify
from hrcjax.report.view import pick
from hrcjax.rules.today.line import todays_line
from hrcjax.text import printable
from hrcjax.workbench import moves
from hrcjax.workbench.command import command, needs_workbook
from hrcjax.workbench.downloads import start_document, written
from hrcjax.workbench.project import Project
from hrcjax.workbench.solving.child import Request
from hrcjax.workbench.solving.job import Job
from hrcjax.workbench.solving.remedies import applied, remedies
from hrcjax.workbench.source import Source
from hrcjax.workbench.state import Limits, Question, Reading, Snapshot, Solved, Upload
from hrcjax.workbench.targets import station_of

TODAY = "Today"


class Bench:
    """The work on one file."""

    def __init__(self, project: Project, lock: threading.RLock) -> None:
        self.project, self.source, self._lock = project, Source(project), lock
        self.job: Job | None = None
        self.failure = ""
        self.is_new = project.contents.history[1:] == () and self.snapshot == Snapshot()
        if self.is_new:
            project.push(self._first_snapshot(), undoable=False)

    @property
    def snapshot(self) -> Snapshot:
        return self.project.snapshot

    @property
    def problem(self) -> Problem:
        return self.source.problem(self.snapshot)

    @property
    def line(self) -> Solution:
        if self.snapshot.line is None:
            raise InputError("There is no line yet.")
        return self.snapshot.line

    def close(self) -> None:
        job, self.job = self.job, None
        if job:
            job.kill()
        self.project.close()

    def inherit(self, earlier: "Bench") -> None:
        """A file that was mended and brought again keeps the choices, the question and the pins of its earlier form."""
        old = earlier.snapshot
        links = old.links and old.links.but(key=self.project.keep(earlier.project.path(old.links.key).read_bytes()))
        self.project.push(self._changed(self._with_limit(old.but(links=links, line=None, solved=None))))

    def read_as(self, reading: Reading) -> None:
        """A reading with faults is kept too: they are mended one by one."""
        self.project.push(self._changed(self._with_limit(self.snapshot.but(reading=reading))))

    def link(self, name: str, data: bytes | None) -> None:
        links = None if data is None else Upload(name=name, key=self.project.keep(data))
        self.project.push(self._changed(self._with_limit(self.snapshot.but(links=links))))

    def ask(self, question: Question, mix: str | None) -> None:
        asked = self.snapshot.but(question=question, reading=self.snapshot.reading.but(mix=mix))
        choose_objectives(self.source.problem(asked), question.objectives or None)
        self.project.push(self._changed(asked))

    def take_flags(self, flags: dict[str, object]) -> None:
        """Those of the command line. They replace the kept ones, so that the command means what it says."""
        reading = Reading.model_validate({name: flags[name] for name in flags if name in Reading.model_fields})
        limits = Limits.model_validate({name: flags[name] for name in flags if name not in Reading.model_fields})
        asked = self.snapshot.but(reading=reading) if reading.given() else self.snapshot
        if limits.given():
            asked = asked.but(question=asked.question.but(limits=limits))
        asked = self._with_limit(asked)
        if self.source.as_read(asked).problem:
            self.source.problem(asked)
        self.project.push(self._changed(asked))

    def move(self, move: moves.Move) -> None:
        """The user's pins go along with their tasks, also where a station closes and the numbers shift."""
        old = self.line
        line = moves.moved(self.problem, moves.plans_of(self.problem, old), move)
        pins = {
            task: station_of(line, task) if pin and (task == move.task or pin == station_of(old, task)) else pin
            for task, pin in self.snapshot.pins.items()
        }
        self.project.push(self.snapshot.but(line=line, pins=pins))

    def copy_station(self, station: int, copies: int) -> None:
        self.project.push(self.snapshot.but(line=moves.with_copies(self.problem, self.line, station, copies)))

    def pin(self, tasks: list[str], is_on: bool) -> None:
        problem, pins = self.source.unpinned(self.snapshot), dict(self.snapshot.pins)
        for task in (problem.tasks[moves.task_index(problem, each)] for each in tasks):
            station = station_of(self.line, task.id) if is_on and not task.is_dummy else None
            if station and len(task.stations) > 1 and station not in task.stations:
                raise InputError(f"The file does not allow task {shown(task.id)} at station {station}.")
            pins.pop(task.id, None)
            if (station and task.stations != (station,)) or (not is_on and len(task.stations) == 1):
                pins[task.id] = station
        self.project.push(self.snapshot.but(pins=pins))

    def pick(self, point: int) -> None:
        """Put another line of the last solve's front on screen."""
        if not (solved := self.snapshot.solved):
            raise InputError("Nothing has been solved yet.")
        result = self.source.result(solved.archive)
        if not (line := moves.carried_over(pick(result, point), result.problem, self.problem)):
            raise InputError("That line is of another problem. Solve again.")
        self.project.push(self.snapshot.but(line=line, solved=solved.but(point=point)))

    def keep_scenario(self, name: str) -> None:
        name = printable(name).strip()
        if not name or name == TODAY:
            raise InputError(f"A scenario needs a name, other than {TODAY!r}.")
        if self.line:
            self.project.keep_scenario(name)

    def scenarios(self) -> dict[str, Snapshot]:
        kept = {name: self.project.load(key) for name, key in self.project.contents.scenarios.items()}
        problem = self.source.problem_if_any(self.snapshot)
        if not (problem and problem.has_today):
            return kept
        return {TODAY: self.snapshot.but(line=todays_line(problem), pins={}, solved=None), **kept}

    def open_scenario(self, name: str) -> None:
        if name not in (scenarios := self.scenarios()):
            raise InputError(f"There is no scenario {shown(name)}.")
        self.project.push(scenarios[name])

    def solve(self) -> None:
        """Around pins, the search starts from the line on screen if that is valid, and so never ends worse."""
        if self.job:
            raise InputError("A solve is running. Stop it first.")
        asked, problem, self.failure = self.snapshot, self.problem, ""
        start = asked.line if any(asked.pins.values()) and asked.line and not breaches(problem, asked.line) else None
        request = Request(problem, asked.question.objectives, asked.question.time_limit, start)
        self.job = Job(request, partial(self._finish, asked))

    def remedy(self, index: int) -> None:
        offered = self.snapshot.solved.remedies if self.snapshot.solved else ()
        if index >= len(offered):
            raise InputError("That change is no longer on offer.")
        self.project.push(self._changed(applied(self.snapshot, offered[index])))
        self.solve()

    def _finish(self, asked: Snapshot, job: Job, outcome: Result | str) -> None:
        with self._lock:
            if self.job is not job:
                return
            self.job = None
            try:
                if isinstance(outcome, str):
                    raise InputError(outcome)
                self.project.push(self._with_result(asked, job.request.start, outcome))
            except (InputError, BrokenRuleError) as error:
                self.failure = str(error)
            except Exception as error:  # no request is waiting that could carry it to the page
                self.failure = f"{type(error).__name__}: {error}"

    def _with_result(self, asked: Snapshot, start: Solution | None, result: Result) -> Snapshot:
        for line in result.solutions:
            verify(result.problem, line)
        solved = Solved(
            archive=self.project.keep(written("run.h5", lambda path: save(result, path))),
            command=command(self.source, asked, start is not None),
            needs_workbook=needs_workbook(self.source, asked),
            start=self.project.keep(start_document(result.problem, start)) if start else None,
            remedies=remedies(self.source, asked, result),
        )
        if not result.solutions:
            return self.snapshot.but(solved=solved)
        return asked.but(line=self.source.result(solved.archive).best, solved=solved)

    def _first_snapshot(self) -> Snapshot:
        if not self.source.is_archive or not self.source.as_read(Snapshot()).problem:
            return self._changed(self._with_limit(Snapshot()))
        result = self.source.result(self.source.upload.key)
        is_default = result.objectives == choose_objectives(result.problem, None)
        asked = Snapshot(question=Question(objectives=() if is_default else result.objectives))
        return asked.but(line=result.best, solved=Solved(archive=self.source.upload.key, command=""))

    def _with_limit(self, snapshot: Snapshot) -> Snapshot:
        """A file without takt or stations starts with today's stations, or with about as many as each has tasks."""
        seen, limits = self.source.as_read(snapshot), snapshot.question.limits
        if not seen.problem or seen.has_limit or limits.stations or limits.cycle_time or limits.demand:
            return snapshot
        tasks = seen.problem.tasks
        stations = len({task.today for task in tasks} - {None}) or math.isqrt(len(tasks))
        return snapshot.but(question=snapshot.question.but(limits=limits.but(stations=stations)))

    def _changed(self, new: Snapshot) -> Snapshot:
        """With the line on screen timed anew, if it still is a line of this problem, or else with today's."""
        before, problem = self.source.problem_if_any(self.snapshot), self.source.problem_if_any(new)
        if not problem:
            return new.but(line=None, solved=None)
        line = moves.carried_over(new.line, before, problem) if new.line and before else None
        pins = {task: pin for task, pin in new.pins.items() if task in problem.task_index}
        if line is None:
            return new.but(line=todays_line(problem) if problem.has_today else None, solved=None, pins=pins)
        return new.but(line=line, pins=pins)
