"""A problem's modes as flat arrays, in whole ticks."""

import math
from collections.abc import Iterable
from itertools import accumulate, chain

import numpy as np

from hrcjax.bounds.relaxation.changeovers import least_changeovers, longest_changeover
from hrcjax.model.branches import outermost_first
from hrcjax.model.problem import SIDES, Mode, Problem
from hrcjax.model.ticks import cost_scale


class Workload:
    """Arrays over `[modes]`, all tasks' modes in a row, and over `[tasks]`.

    `time` is a mode's duration plus its least share of the changeovers, and infinite if no line can use the
    mode. Times are floats that hold whole numbers of `unit` ticks. The unit is 1 unless a float could not hold their
    sum; then durations are rounded down and cycle times up, so that no valid line is ruled out. Durations are
    the means, or those of one `variant`.
    """

    def __init__(self, problem: Problem, variant: str | None = None) -> None:
        self.problem, self.copies, self.sides = problem, problem.most_copies, sides_of(problem)
        counts = [len(task.modes) for task in problem.tasks]
        modes = [mode for task in problem.tasks for mode in task.modes]
        self.first_mode = np.array([0, *accumulate(counts[:-1])])
        self.task = np.repeat(np.arange(len(counts)), counts)

        # Modes with the same team and tools differ in time alone, so one of them stands for all.
        keys = [(mode.by, mode.tools, _is_too_hard(problem, mode)) for mode in modes]
        setups = dict(zip(keys, modes, strict=True))
        number = {key: k for k, key in enumerate(setups)}
        self.teams = list(setups.values())
        self.team = np.array([number[key] for key in keys])
        self.has = {
            kind: self.by_mode(
                any(problem.resource_named[name].kind == kind for name in team.by) for team in self.teams
            )
            for kind in ("human", "robot")
        }
        self.size = self.has["human"] + self.has["robot"]

        self.cost_scale = cost_scale(problem)
        self.branches = {
            g: [np.array([problem.task_index[task] for task in branch]) for branch in problem.alternatives[g]]
            for g in outermost_first(problem)
        }
        self.mandatory = np.ones(len(counts), bool)
        for branch in (branch for group in self.branches.values() for branch in group):
            self.mandatory[branch] = False
        self._set_times(modes, variant)
        self.possible = self.fitting(self.units(self.horizon))  # the modes that any line can use

    def _set_times(self, modes: list[Mode], variant: str | None) -> None:
        problem, clock, line = self.problem, self.problem.ticks, self.problem.line
        share, self.drift = clock.of(line.share), clock.of(line.drift or 0)
        ticks = [clock.duration(mode, variant) for mode in modes]
        binding = problem.variants if line.drift is not None and variant is None else ()
        own = [[clock.duration(mode, each.name) for mode in modes] for each in binding]
        # What a station needs is a multiple of this, before its copies divide it.
        self.grain = 1 if share or problem.changeovers else math.gcd(*ticks, *chain(*own), self.drift) or 1
        slowest = [max(each) for each in zip(ticks, *own, strict=True)]
        longest = (max(slowest[k : k + len(t.modes)]) for k, t in zip(self.first_mode, problem.tasks, strict=True))
        self.horizon = sum(longest) + len(problem.tasks) * longest_changeover(problem) + 2 * share
        if line.cycle_time is not None:
            self.horizon = min(self.horizon, clock.of(line.cycle_time))
        changing = least_changeovers(problem, self.mandatory)
        for k, (mode, task) in enumerate(zip(modes, self.task, strict=True) if changing else ()):
            if gaps := changing.get(frozenset(mode.by)):
                ticks[k] += gaps[task]

        self.unit = 1 + (sum(ticks) + self.horizon + share >> 40)
        self.reach = 2 * self.units(share)
        in_pair = np.isin(self.task, [problem.task_index[task] for pair in problem.joint for task in pair])
        hindered = self.by_mode(hindrance(problem, team) is not None for team in self.teams) > 0
        self.time = np.where(hindered | (in_pair & (self.size > 1)), np.inf, [float(t // self.unit) for t in ticks])
        self._needs = np.maximum(self.time, [float((t - self.drift) // self.unit) for t in slowest])

    @property
    def lanes(self) -> int:
        """How many operators of a station can work on different tasks at once."""
        line, kinds = self.problem.line, {resource.kind for resource in self.problem.resources}
        at_once = line.max_humans * ("human" in kinds) + line.max_robots * ("robot" in kinds)
        return max(1, at_once) * self.sides if line.work == "parallel" else 1

    def window(self, cycle: int) -> int:
        """The most time that any one station has. A task needs no copies of its own to be at a copied station."""
        return self.copies * cycle + self.reach

    def units(self, ticks: int) -> int:
        return -(-ticks // self.unit)

    def by_mode(self, of_teams: Iterable[float]) -> np.ndarray:
        return np.fromiter(of_teams, float)[self.team]

    def fitting(self, cycle: int) -> np.ndarray:
        """Which modes a line of this cycle time can use."""
        return self._needs <= self.copies * cycle + self.reach * (1 - self.has["human"])

    def least(self, values: np.ndarray, fitting: np.ndarray) -> np.ndarray:
        """Each task's least value over its fitting modes: `[modes]` to `[tasks]`."""
        return np.minimum.reduceat(np.where(fitting, values, np.inf), self.first_mode)

    def work(self, fitting: np.ndarray) -> np.ndarray:
        """The least time for which each task holds lanes, summed over the lanes."""
        held = np.maximum(self.size, 1) if self.problem.line.work == "parallel" else 1
        return self.least(self.time * held, fitting)

    def cheapest_tasks(self, values: np.ndarray) -> np.ndarray:
        """Which tasks are done if each group of alternatives takes the branch with the least sum of `values`."""
        done = np.ones_like(self.mandatory)
        for group in reversed(self.branches.values()):
            for dearer in sorted(group, key=lambda branch: values[branch[done[branch]]].sum())[1:]:
                done[dearer] = False
        return done

    def total(self, values: np.ndarray) -> float:
        """The least sum of `values` over the tasks of any line."""
        return float(values[self.cheapest_tasks(values)].sum())


def sides_of(problem: Problem) -> int:
    """How many crews of `max_humans` and `max_robots` a station can have."""
    return len(SIDES) if problem.line.layout == "two-sided" else 1


def _is_too_hard(problem: Problem, mode: Mode) -> bool:
    most = problem.line.max_strain
    if most is None or "human" not in problem.kinds(mode.by):
        return False
    return (mode.strain or 0) > problem.most_copies * most * (1 + 1e-15) + 1e-8


def hindrance(problem: Problem, mode: Mode) -> str | None:
    """Why no station can have this mode's team and tools, as the end of a sentence that starts with "it needs"."""
    line, team = problem.line, [problem.resource_named[name] for name in mode.by]
    for resource in team:
        if not (line.max_humans if resource.kind == "human" else line.max_robots):
            return f"a {resource.kind}, and max_{resource.kind}s is 0"
        if resource.count == 0:
            return f"{resource.name!r}, of which there is none"
    cost = sum(resource.cost for resource in team)
    if line.budget is not None and cost > line.budget * (1 + 1e-15) + 1e-8:
        return f"{' and '.join(map(repr, mode.by))} at a cost of {cost:.15g}, and the budget is {line.budget}"
    if _is_too_hard(problem, mode):
        return f"a human to bear a strain of {mode.strain}, and max_strain is {line.max_strain}"
    for tool in mode.tools:
        if not problem.tools[tool]:
            return f"the tool {tool!r}, of which there is none"
    if line.max_tools is not None and len(mode.tools) > line.max_tools:
        return f"more tools than max_tools, which is {line.max_tools}"
    for a, b in problem.incompatible_tools if mode.tools else ():
        if a in mode.tools and b in mode.tools:
            return f"the tools {a!r} and {b!r}, which are incompatible"
    return None


def round_up(value: float) -> int:
    """The next whole number, but never one that a float's rounding error alone has reached."""
    return math.ceil(value * (1 - 1e-12))
