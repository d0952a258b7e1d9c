"""A problem as the kernels see it: static `Rules`, traced `Tables`, and the `Lines` that come back.

A *job* is a task, or a joint pair taken as one. Jobs are numbered in an order that respects precedence.
A *crew* is an index into the list of possible crews, which is sorted by size, then cost.
A *lane* is one way to use a crew: in parallel work one operator or a human-robot pair, in serial work a mode.
Axes are padded so that similar problems share compiled code; the true sizes are traced scalars.
"""

from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from jax import Array

from hrckernels.arrays import largest, least
from hrckernels.rules.rule import Rule

NEVER = 1 << 30  # the duration of what cannot be done; every cycle time is below it

# Bits of `Tables.links[i, j]`.
FOLLOWS = 1  # j is a direct successor of i
LEADS = 2  # j is a direct predecessor of i
FOLLOWS_FIRST = 4  # j follows the first task of i
FOLLOWS_SECOND = 8  # j follows the second task of the joint pair i

NOBODY = -1

# A placement is one word: the station, then the turn in which the job was placed, then the lane.
LANE_BITS, TURN_BITS = 8, 13
UNPLACED, SKIPPED = -1, -2  # skipped: padding, or in a branch that is not done
Word = TypeVar("Word", int, Array)


def placement(station: Word, turn: Word, lane: Word) -> Word:
    return (station << TURN_BITS | turn) << LANE_BITS | lane


def station_of(placements: Word) -> Word:
    return placements >> (TURN_BITS + LANE_BITS)


def turn_of(placements: Word) -> Word:
    return placements >> LANE_BITS & ((1 << TURN_BITS) - 1)


def lane_of(placements: Word) -> Word:
    return placements & ((1 << LANE_BITS) - 1)


@dataclass(frozen=True)
class Rules:
    """The kind of line, and which rules are on. Static, so a rule that is off is not in the compiled code.

    `lanes` lists the clocks that each lane occupies: a clock per operator in parallel work, else clock 0.
    """

    objectives: tuple[str, ...]
    lanes: tuple[tuple[int, ...], ...]
    humans: int = 1  # how many clocks, from the first, belong to humans
    slots: int = 16  # the length of an axis of stations
    gpu: bool = False  # shapes tiles and loops, and never a result
    parallel: bool = False
    u_line: bool = False
    dummies: bool = False
    on: tuple[type[Rule], ...] = ()  # the types of `Tables.rules`

    @property
    def clocks(self) -> int:
        return 1 + max(max(lane) for lane in self.lanes)

    @property
    def leading_clocks(self) -> int:
        """The clocks, from the first, that set a station's pace: the humans', or the first robot's without any."""
        return max(self.humans, 1)

    @property
    def energy(self) -> bool:
        return "energy" in self.objectives or "carbon" in self.objectives

    @property
    def packs_only(self) -> bool:
        """Whether the one objective is met by packing work tightly: the cycle time, or the stations."""
        return self.objectives in (("cycle_time",), ("num_stations",))

    @property
    def order_matters(self) -> bool:
        """Whether a station's load depends on the order of its jobs."""
        return self.parallel or any(rule.order_matters for rule in self.on)

    @property
    def reversible(self) -> bool:
        """Whether a line built from the last task backwards, then turned round, is valid and a new line."""
        return not self.u_line and all(rule.reversible for rule in self.on)

    @property
    def holding_back_pays(self) -> bool:
        """Whether it can pay to leave out a job that fits."""
        return self.energy or any(rule.holding_back_pays for rule in self.on)

    @property
    def holding_back_is_rare(self) -> bool:
        return not self.energy and all(rule.holding_back_is_rare for rule in self.on if rule.holding_back_pays)

    @property
    def parts(self) -> int:
        """The most tasks in one job."""
        return max((rule.parts for rule in self.on), default=1)


class Arcs(NamedTuple):
    """Precedence as lists, for work that must grow with the arcs and not with the square of the jobs.

    Row `side * jobs + job` of `waits` has what the job waits for on that side of a station, two things at a time. Each
    is `part * jobs + job`, or NOBODY. A second one below NOBODY is the complement of the row that continues the list.
    """

    number: Array
    pairs: Array  # [2, capacity] tails and heads, in the order of the heads
    waits: Array  # [2, rows]


class Tables(NamedTuple):
    """The numbers of a problem; times are in ticks."""

    jobs: Array  # true sizes
    stations: Array
    crews: Array
    floor: Array  # no cycle time is below this
    ceiling: Array  # the takt, or the time of all the work: no cycle time is above it

    duration: Array  # [crews, lanes, jobs]
    work: Array  # [jobs] float: the shortest duration, at a station without copies
    dummy: Array  # [jobs] bool
    links: Array  # [jobs, jobs] uint8
    before: Array  # [2, words, jobs] bit sets of direct predecessors, and of direct successors
    far_before: Array  # [2, words, jobs] the same, transitively
    arcs: Arcs
    weight_after: Array  # [2, jobs] float in 0..1: positional weight, forwards and backwards

    stock: Array  # [stocks] units of each counted resource, and the budget
    crew_use: Array  # [crews, stocks]
    crew_size: Array  # [crews]
    crew_cost: Array  # [crews]

    energy: Array  # [crews, lanes, jobs] float: energy above idling
    idle_power: Array  # [crews] float
    extra_power: Array  # [crews] float: power above idling, drawn between jobs
    carbon: Array  # 1, or 0 where energy causes no carbon

    branches: Array  # [groups] how many each group has
    rules: tuple[Rule, ...]

    @property
    def overrun(self) -> Array | int:
        """The most by which a station's load can exceed the cycle time."""
        return sum(rule.overrun() for rule in self.rules)

    def copies(self, crew: Array) -> Array | int:
        """How many stations a station with this crew counts as."""
        return 1 + sum(rule.copies(crew) - 1 for rule in self.rules)

    @property
    def station_range(self) -> tuple[Array, Array] | None:
        """`[jobs]`: the first and the last station that can do each job; None if any can do any."""
        ranges = [own for rule in self.rules if (own := rule.station_range()) is not None]
        return (largest(own[0] for own in ranges), least(own[1] for own in ranges)) if ranges else None


class Lines(NamedTuple):
    """A batch of lines. Entry k of `placements` is for job `jobs[k]`."""

    jobs: Array  # [lines, jobs]
    placements: Array  # [lines, jobs]
    crews: Array  # [lines, stations]
    shifts: Array  # [lines, stations]
    cycle: Array  # [lines]


class Batch(NamedTuple):
    """Evaluated lines. Objectives are whole ticks, in the order of `Rules.objectives`."""

    objectives: Array  # [lines, objectives] int32
    violation: Array  # [lines] int32: 0 if feasible, else roughly the number of jobs that break a rule
    lines: Lines
    loads: Array  # [lines, stations]; the consecutive decoder knows only the largest, and repeats it
