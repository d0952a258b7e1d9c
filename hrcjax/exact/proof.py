"""Prove an optimum or a Pareto front, by solving one integer program for each open zone (see zones.py)."""

import math
import time
from collections.abc import Iterable, Mapping, Sequence
from graphlib import CycleError
from pathlib import Path

from hrcjax.bounds.lower import Bounds
from hrcjax.errors import BrokenRuleError
from hrcjax.exact.backends import Solver, whole_bound, write_program
from hrcjax.exact.formulation import Formulation
from hrcjax.exact.limits import clearly_below
from hrcjax.exact.program import IntegerProgram, TooLargeError
from hrcjax.exact.stopping import Stop
from hrcjax.exact.variables import Size, Variables
from hrcjax.exact.zones import Zone, Zones
from hrcjax.model.objectives import front
from hrcjax.model.result import Progress
from hrcjax.model.solution import Solution
from hrcjax.model.verify import verify

# The objective with the most possible values is minimised, and the others get limits. That needs the fewest programs.
_FINEST_FIRST = {"energy": 0, "carbon": 1, "cycle_time": 2, "cost": 3, "num_operators": 5, "num_stations": 6}
_RANK_OF_A_RULES_OBJECTIVE = 4
# A zone may use this fraction of the time left, so that one hard zone leaves time for the rest of a front.
_SHARE_OF_TIME = 0.8

INEXACT = (
    "The problem's numbers have more digits than the solver can tell apart, so there is no proof. The lower bound is "
    "still true. For a proof, round the times, and any demands too."
)


class Proof:
    """The state of a proof: the best known lines, and the zones that may still hold better lines."""

    def __init__(self, bounds: Bounds, objectives: Sequence[str], precedence: str) -> None:
        self._bounds, self._objectives, self._precedence = bounds, objectives, precedence
        ranks = [(_FINEST_FIRST.get(name, _RANK_OF_A_RULES_OBJECTIVE), -bounds.per_unit(name)) for name in objectives]
        self._goal = ranks.index(min(ranks))
        self._zones = Zones(len(objectives))
        self.solutions: tuple[Solution, ...] = ()
        self.programs = 0
        self.notes: list[str] = []
        self.history: list[Progress] = []
        self.set_clock(0)
        self._narrow_zone(self._zones.open[0])

    def set_clock(self, seconds: float) -> None:
        self._began = time.monotonic() - seconds

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._began

    def progress(self) -> Progress:
        """The progress so far. Each solved program counts as one iteration."""
        values = ([getattr(solution, name) for name in self._objectives] for solution in self.solutions)
        return Progress(self.seconds, self.programs, 0, tuple(map(min, zip(*values, strict=True))))

    @property
    def is_complete(self) -> bool:
        return not (self._zones.open or self._zones.is_refuted)

    @property
    def lower_bound(self) -> float | None:
        """The lower bound on the first objective. None if there is no line, or if a line has disproved a bound."""
        if self._zones.is_refuted:
            return None
        name = self._objectives[0]
        values = [self._bounds.value(name, int(zone.floors[0])) for zone in self._zones.open]
        return min([*values, *(getattr(solution, name) for solution in self.solutions)], default=None)

    def add(self, solutions: Iterable[Solution]) -> None:
        for solution in solutions:
            self.solutions = front((*self.solutions, solution), self._objectives)
            self._zones.exclude(self._point(solution))
        if (now := self.progress()).best != (self.history[-1].best if self.history else ()):
            self.history.append(now)

    def trust(self, lower_bounds: Mapping[str, float]) -> None:
        """Take bounds that were found elsewhere, by objective and in the problem's units. Call it before `add`."""
        for k, name in enumerate(self._objectives):
            if name in lower_bounds and (tick := self._bounds.value(name, 1)):
                for zone in self._zones.open:
                    zone.raise_floor(k, whole_bound(lower_bounds[name] / tick))

    def search(self, solver: Solver, limit: float, stop: Stop) -> None:
        """Try to solve each open zone once. Raises TooLargeError if the first program cannot be built."""
        deadline = self._began + limit
        while (untried := [zone for zone in self._zones.open if not zone.tried]) and not stop.is_set():
            zone, is_last = untried[0], len(untried) == 1 and (bool(self.solutions) or len(self._objectives) == 1)
            zone.tried = True
            try:
                program = IntegerProgram(deadline, stop)
                if model := self._formulate(zone, program, for_cpsat=solver.name == "cpsat"):
                    seconds = max(0, deadline - time.monotonic()) * (1 if is_last else _SHARE_OF_TIME)
                    self._solve(zone, program, model, solver, time.monotonic() + seconds)
            except TimeoutError:
                return
            except TooLargeError:
                if not self.programs:
                    raise
                self.notes.append("A part of the front is not proven, because its model is too large to build.")

    def check_size(self) -> None:
        """Raise TooLargeError now if even the model of a line at the lower bounds would be too large."""
        for zone in self._zones.open:
            floor, horizon = dict(zip(self._objectives, zone.floors, strict=True)), self._bounds.load.horizon
            stations = int(floor.get("num_stations", self._bounds.problem.line.stations or 1))
            cycle = int(floor.get("cycle_time", horizon)) if len(floor) == 1 else horizon
            Variables(
                IntegerProgram(), self._bounds, Size(1, min(stations, self._bounds.problem.most_stations), 0, cycle)
            )

    def export(self, path: Path) -> None:
        """Write the program for the first objective, in the problem's own units, over all valid lines."""
        program, name = IntegerProgram(), self._objectives[0]
        size = Size(1, self._bounds.problem.most_stations, 0, self._bounds.load.horizon)
        program.objective = Formulation(program, self._bounds, size, self._precedence, [name]).objective(name)
        write_program(program, self._bounds.value(name, 1), path)

    def _formulate(self, zone: Zone, program: IntegerProgram, for_cpsat: bool) -> Formulation | None:
        """Make the zone's lines the solutions of `program`. None if the bounds show that there is no such line."""
        if (size := self._narrow_zone(zone)) is None:
            return None
        model = Formulation(program, self._bounds, size, self._precedence, self._objectives, for_cpsat)
        values = [model.objective(name) for name in self._objectives]
        is_rounded = program.needs_rounding(*values)
        for name, value, floor, ceiling in zip(self._objectives, values, zone.floors, zone.ceilings, strict=True):
            if ceiling < math.inf:
                # With rounded numbers, a known line just above the ceiling would seem to lie in the zone.
                highest = clearly_below(int(ceiling)) if is_rounded else int(ceiling)
                if floor > highest:
                    zone.close()
                    return None
                program.at_most(f"ceiling_{name}", value, highest)
        program.objective = values[self._goal]
        if for_cpsat:  # so that a line at the bound ends the search; it would only weaken a linear relaxation
            program.at_most("floor", int(zone.floors[self._goal]), program.objective)
        return model

    def _narrow_zone(self, zone: Zone) -> Size | None:
        """Raise the zone's floors to the lower bounds, and return the range of lines to model (None if it is empty).

        A smaller range gives fewer variables and smaller big-M constants.
        """
        bounds, ceiling = self._bounds, dict(zip(self._objectives, zone.ceilings, strict=True))
        cycle = int(min(bounds.load.horizon, ceiling.get("cycle_time", math.inf)))
        counts = (ceiling.get(name, math.inf) for name in ("num_stations", "num_operators"))
        stations = int(min(bounds.problem.most_stations, *counts))
        least = {}
        for name in dict.fromkeys(("cycle_time", "num_stations", *self._objectives)):
            if (bound := bounds.least(name, cycle, stations)) is None:
                zone.close()
                return None
            least[name] = bound
        for k, name in enumerate(self._objectives):
            zone.raise_floor(k, least[name])
            least[name] = int(zone.floors[k])
        return None if zone.is_empty else Size(least["num_stations"], stations, least["cycle_time"], cycle)

    def _solve(self, zone: Zone, program: IntegerProgram, model: Formulation, solver: Solver, deadline: float) -> None:
        if (outcome := solver.run(program, deadline)) is None:
            zone.tried = False
            return
        self.programs += 1
        zone.raise_floor(self._goal, outcome.bound)
        if outcome.values is None:
            return
        try:
            solution = model.line(outcome.values)
            verify(self._bounds.problem, solution)
        except (BrokenRuleError, CycleError):
            self.notes.append(INEXACT)
            return
        if not zone.holds(self._point(solution)):
            self.notes.append(INEXACT)
        self.add([solution])

    def _point(self, solution: Solution) -> list[int]:
        """The objectives in ticks. Carbon is counted in ticks of energy, unless its factor is 0."""
        carbon = solution.energy if self._bounds.problem.line.carbon_factor else 0
        values = (carbon if name == "carbon" else getattr(solution, name) for name in self._objectives)
        scales = map(self._bounds.per_unit, self._objectives)
        return [round(value * scale) for value, scale in zip(values, scales, strict=True)]
