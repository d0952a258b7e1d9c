"""Convert a problem to integers for the station prover. With serial work, a station is a crew and a set of tasks."""

import math
from collections.abc import Sequence
from itertools import product
from typing import Literal, NamedTuple

import numpy as np

from hrcjax.model.problem import Problem
from hrcjax.model.solution import Solution
from hrcjax.model.ticks import cost_scale
from hrcjax.model.timetable import Plan, Step, timetable


class SerialCrew(NamedTuple):
    """The operators of a station. `modes` and `times` map each task that they can do to their fastest mode for it."""

    operators: tuple[str, ...]
    modes: dict[int, int]
    times: dict[int, int]
    cost: int


class FilledStation(NamedTuple):
    """A station: the index of its crew, and its tasks in the order in which the search took them."""

    crew: int
    tasks: list[int]


class SerialLine:
    """A problem whose times are counted in grains. A grain is the greatest common divisor of all durations in ticks.

    `counts` holds the resources that can run out. `precedes[a, b]` is true if task a must come before task b.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem, line = problem, problem.line
        self.is_u = line.layout == "u"
        ticks = [[problem.ticks.duration(mode) for mode in task.modes] for task in problem.tasks]
        self.grain = math.gcd(*(time for times in ticks for time in times)) or 1
        self._durations = [[time // self.grain for time in times] for times in ticks]
        self.longest_cycle = sum(map(max, self._durations))
        if line.cycle_time is not None:
            self.longest_cycle = min(self.longest_cycle, problem.ticks.of(line.cycle_time) // self.grain)

        self._cost_scale = cost_scale(problem)
        self.budget = round((line.budget or 0) * self._cost_scale)
        self.counts = {
            each.name: each.count
            for each in problem.resources
            if each.count is not None and each.count < problem.most_stations
        }
        self.crews = self._useful_crews()

        self.precedes = np.zeros((len(ticks), len(ticks)), bool)
        for b in problem.precedence_order:
            for a in map(problem.task_index.__getitem__, problem.tasks[b].after):
                self.precedes[:, b] |= self.precedes[:, a]
                self.precedes[a, b] = True

    def _useful_crews(self) -> list[SerialCrew]:
        problem = self.problem
        of_kinds = (
            [None, *(each.name for each in problem.resources if each.kind == kind and most and each.count != 0)]
            for kind, most in (("human", problem.line.max_humans), ("robot", problem.line.max_robots))
        )
        teams = (tuple(name for name in names if name is not None) for names in product(*of_kinds))
        kept: list[SerialCrew] = []
        for crew in (self._crew(team) for team in teams if team):
            if crew.cost <= self.budget and not any(self._replaces(other, crew) for other in kept):
                kept = [*(other for other in kept if not self._replaces(crew, other)), crew]
        return kept

    def _crew(self, operators: tuple[str, ...]) -> SerialCrew:
        problem, members, modes = self.problem, set(operators), {}
        # With `single` work, the whole crew does every task except the dummies.
        sizes = (0, len(members)) if problem.line.work == "single" else (0, 1, 2)
        for i, task in enumerate(problem.tasks):
            able = [k for k, mode in enumerate(task.modes) if len(mode.by) in sizes and members.issuperset(mode.by)]
            if able:
                modes[i] = min(able, key=self._durations[i].__getitem__)
        cost = sum(round(problem.resource_named[name].cost * self._cost_scale) for name in operators)
        times = {i: self._durations[i][k] for i, k in modes.items()}
        return SerialCrew(operators, modes, times, 0 if problem.line.budget is None else cost)

    def _replaces(self, crew: SerialCrew, other: SerialCrew) -> bool:
        """Whether `crew` is as fast as `other` at every task, and takes no more of anything scarce."""
        return (
            crew.cost <= other.cost
            and all(name in other.operators for name in crew.operators if name in self.counts)
            and all(crew.times.get(i, math.inf) <= time for i, time in other.times.items())
        )

    def solution(self, loads: Sequence[FilledStation]) -> Solution:
        """The line of these stations. On a U, a task taken before one of its predecessors is on the exit side."""
        problem, plans = self.problem, []
        done: set[str] = set()
        for load in loads:
            crew = self.crews[load.crew]
            steps: dict[str, list[Step]] = {"entry": [], "exit": []}
            for i in load.tasks:
                task, mode = problem.tasks[i], crew.modes[i]
                side: Literal["entry", "exit"] = "entry" if done.issuperset(task.after) else "exit"
                steps[side].append(Step(i, mode, tuple(map(crew.operators.index, task.modes[mode].by)), side))
                done.add(task.id)
            plans.append(Plan(crew.operators, steps["entry"] + steps["exit"][::-1]))
        return timetable(problem, plans)
