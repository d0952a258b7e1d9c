"""Run an iterated local search: perturb the best line, improve it step by step, and keep it if better and valid.

Lines are compared by `TieKey`, which is the default objective and then the tie-breakers. During the search, a draft may
exceed the limits on cycle time, stations and moves. It is ranked first by that excess.

Effort is counted in units of *work*, not seconds, so that a seed gives the same steps on every machine. One unit is
about the effort of computing one task's start time.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from random import Random
from typing import NamedTuple

from hrcjax.errors import BrokenRuleError
from hrcjax.model.problem import Problem
from hrcjax.model.solution import Solution
from hrcjax.model.timetable import Plan, timed_station, timetable
from hrcjax.model.verify import verify
from hrcjax.solving.local_search.changes import KICKS, exchange_tasks
from hrcjax.solving.local_search.draft import Draft, Tasks
from hrcjax.solving.tie_key import Load, TieKey, key_of_loads, load_of

MOST_WORK = 300_000  # a few seconds
STALL_WORK_PER_TASK, MOST_STALL_WORK = 4_000, 70_000  # the search ends after this much work without a gain
WORK_BETWEEN_POLLS = 3_000
WORK_OF_A_CHANGE, WORK_TO_VERIFY_A_TASK, STATIONS_RANKED_PER_WORK = 5, 8, 10
TRIES_PER_TASK, MOST_TRIES = 3, 60  # failed exchanges at a station before a descent leaves it
FURTHER_KICK = 0.7  # the probability of one more perturbation
STATIONS_REMEMBERED = 4096


class Rank(NamedTuple):
    excess: tuple[int, int, int]  # how far the moves, the stations and the summed loads exceed their limits
    key: TieKey


class Ranked(NamedTuple):
    draft: Draft
    loads: list[Load]
    rank: Rank


class LocalSearch:
    """The search ends when it stalls, after `most_work`, or when `should_stop` (polled often) returns True."""

    def __init__(
        self, problem: Problem, seed: int, should_stop: Callable[[], bool] = lambda: False, most_work: int = MOST_WORK
    ) -> None:
        self._problem, self._tasks, self._rng = problem, Tasks(problem), Random(seed)
        self._unlimited = replace(problem, line=replace(problem.line, stations=None, cycle_time=None, max_moves=None))
        self._load = lru_cache(STATIONS_REMEMBERED)(self._compute_load)
        self._timetables = 1 + len(problem.variants) * (problem.line.drift is not None)
        self._should_stop, self._most_work = should_stop, most_work
        self._work = self._polled_at = 0
        self._longest: int | None = None  # the cycle time to keep, in ticks

    def better_lines(self, line: Solution) -> Iterator[Solution]:
        """Yield valid lines, each better than the one before. The first beats `line`, unless `line` exceeds a limit."""
        best, gained_at = self._accept_as_best(line), 0
        start: Ranked | None = best
        stations = sorted(range(len(best.loads)), key=best.loads.__getitem__, reverse=True)
        patience = min(STALL_WORK_PER_TASK * len(self._problem.tasks), MOST_STALL_WORK)
        while not self._is_over() and self._work < gained_at + patience:
            found = self._improve(start, stations, best.rank) if start else None
            # The line may rank worse than its draft, because dropping an empty station also drops its shift.
            if found and self._ranked(Draft.of(self._tasks, found), []).rank < best.rank:
                best, gained_at = self._accept_as_best(found), self._work
                if not any(best.rank.excess):
                    yield found
            start = self._kick(best)
            stations = _with_neighbours(start.draft) if start else []

    def _improve(self, start: Ranked, stations: list[int], to_beat: Rank) -> Solution | None:
        """Descend without the verifier, which is slow.

        If the result breaks a rule, descend again and verify each step.
        """
        end = self._descend(start, stations, verifying=False)
        if end.rank >= to_beat:
            return None
        if line := self._verified(end.draft):
            return line
        if not self._verified(start.draft):
            return None
        end = self._descend(start, stations, verifying=True)
        return self._verified(end.draft) if end.rank < to_beat else None

    def _descend(self, current: Ranked, stations: list[int], verifying: bool) -> Ranked:
        """Exchange tasks at these stations, and at each station that an improvement changes, until nothing improves."""
        waiting = dict.fromkeys(stations)
        while waiting:
            del waiting[station := next(iter(waiting))]
            for _ in range(min(TRIES_PER_TASK * len(current.draft.plans[station].steps), MOST_TRIES)):
                if self._is_over():
                    return current
                self._work += WORK_OF_A_CHANGE
                if not exchange_tasks(draft := current.draft.copy(), station, self._rng):
                    continue
                other = self._ranked(draft, current.loads)
                if other.rank < current.rank and (not verifying or self._verified(draft)):
                    current = other
                    waiting |= dict.fromkeys(sorted(draft.touched))
                elif other.rank == current.rank and not verifying:  # an equal move may enable a later gain
                    current = other
        return current

    def _kick(self, best: Ranked) -> Ranked | None:
        draft, station = best.draft.copy(), self._rng.randrange(len(best.loads))
        while True:
            self._work += WORK_OF_A_CHANGE
            if self._rng.choice(KICKS)(kicked := draft.copy(), station, self._rng):
                kicked.touched |= draft.touched
                draft, station = kicked, self._rng.choice(_with_neighbours(kicked))
            if self._rng.random() > FURTHER_KICK:
                break
        if not draft.touched:
            return None
        if self._problem.has_today:
            self._work += len(draft.places)
            draft.match_anew()
        return self._ranked(draft, best.loads)

    def _accept_as_best(self, line: Solution) -> Ranked:
        """Rank the new best line. If the stations are limited, later lines must not exceed its cycle time."""
        limits, ticks = self._problem.line, self._problem.ticks
        longest = [limits.cycle_time, line.cycle_time if limits.stations else None]
        self._longest = min((ticks.of(each) for each in longest if each is not None), default=None)
        return self._ranked(Draft.of(self._tasks, line), [])

    def _ranked(self, draft: Draft, earlier: list[Load]) -> Ranked:
        """Rank a draft. `earlier` holds the loads of the draft that it was copied from, which are reused."""
        count, limits = len(draft.plans), self._problem.line
        loads, stations = (earlier.copy(), draft.touched) if len(earlier) == count else ([Load()] * count, range(count))
        for station in stations:
            opens = draft.plans[station - 1].shift if station else 0
            loads[station] = self._load(draft.plans[station], draft.was[station], opens)
        self._work += count // STATIONS_RANKED_PER_WORK
        cycle, longest = max(loads).need, self._longest
        key = key_of_loads(self._problem, loads, cycle)
        excess = (
            0 if limits.max_moves is None else max(key.moves - limits.max_moves, 0),
            0 if limits.stations is None else max(sum(load.stations for load in loads) - limits.stations, 0),
            0 if longest is None or cycle <= longest else sum(max(load.need - longest, 0) for load in loads),
        )
        return Ranked(draft, loads, Rank(excess, key))

    def _compute_load(self, plan: Plan, was: int | None, opens: float) -> Load:
        if not any(step.by for step in plan.steps):
            return Load()
        self._work += len(plan.steps) * self._timetables
        station = timed_station(self._problem, plan, self._problem.ticks.of(opens))
        return load_of(self._problem, replace(station, was=was) if was else station)

    def _verified(self, draft: Draft) -> Solution | None:
        """The draft's line if it keeps every rule, or else None. The limits in `Rank.excess` are not checked."""
        self._work += WORK_TO_VERIFY_A_TASK * len(draft.places) * self._timetables
        line = timetable(self._problem, draft.plans)
        with suppress(BrokenRuleError):
            verify(self._unlimited, line)
            return line
        return None

    def _is_over(self) -> bool:
        if self._polled_at + WORK_BETWEEN_POLLS <= self._work < self._most_work:
            self._polled_at = self._work
            if self._should_stop():
                self._most_work = 0
        return self._work >= self._most_work


def _with_neighbours(draft: Draft) -> list[int]:
    near = {station + step for station in draft.touched for step in (-1, 0, 1)}
    return sorted(station for station in near if 0 <= station < len(draft.plans))
