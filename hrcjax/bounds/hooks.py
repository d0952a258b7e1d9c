"""What the lower bounds need of a rule. All hooks are optional, except where a rule allows more lines."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from hrcjax.model.problem import Mode, Problem, Task
from hrcjax.model.rule import Hooks

if TYPE_CHECKING:
    from hrcjax.bounds.lower import Bounds


class Shape(NamedTuple):
    """How the rules change what a line can be. The defaults are those of a plain line. Times are in ticks."""

    cycles: int = 1  # the most cycle times in one station's window
    crews: int = 1  # at one station, each of up to `max_humans` and `max_robots`
    borrowed: int = 0  # the most time that a station of robots may take from each neighbour
    longest_gap: int = 0  # between two tasks
    timetables: Sequence[str] = ()  # of the products whose own times must fit too, the one with most work first
    overrun: int = 0  # the time by which those may end after the window
    branches: Mapping[int, list[np.ndarray]] = {}  # task indices; a line does one branch of each group, outermost first
    station_ranges: Mapping[int, tuple[int, int]] = {}  # the first and last station of these tasks, counted from 0


class Stock(NamedTuple):
    """Equipment for robots, of which a station takes one unit if one of its modes uses it."""

    label: str
    units: int
    is_used_by: Callable[[Mode], bool]


class Trial(NamedTuple):
    """A size of line that the bounds try to rule out. `fitting` says which modes fit its cycle time."""

    fitting: np.ndarray
    cycle: int  # in the units of `Workload`
    stations: int


class TooLong(NamedTuple):
    """The parts of the sentence "The task takes `takes`, which is longer than `limit`"."""

    takes: str
    limit: str


@dataclass(frozen=True)
class BoundsHooks(Hooks):
    FILE = "bounds"

    shape: Callable[[Problem, Shape], Shape] = lambda problem, shape: shape
    """Required of a rule that allows lines which a plain problem does not, or the bounds would be false."""
    least_gaps: Callable[["Problem", np.ndarray], Mapping[frozenset[str], list[int]]] = lambda problem, mandatory: {}
    """For each team, the least time between tasks that each task brings to its station."""
    hindrance: Callable[[Problem, Task, Mode], str | None] | None = None
    """Why no line can use the mode, to end the sentence "The task needs ..."."""
    stocks: Callable[[Problem], Iterable[Stock]] = lambda problem: ()
    may_exist: Callable[["Bounds", Trial], bool] = lambda bounds, trial: True
    """False only if no line of this size keeps the rule."""
    least_objective: Callable[["Bounds", Trial], int] = lambda bounds, trial: 0
    """A bound on the rule's objective, in its ticks."""
    objective_ticks: Callable[[Problem], int] = lambda problem: 1
    """The ticks in one unit of that objective."""

    # The remaining hooks explain why there is no line.
    reasons: Callable[[Problem, "Bounds"], Iterable[str]] = lambda problem, bounds: ()
    """Sentences, each of which proves it."""
    limits: Callable[[Problem], Iterable[str]] = lambda problem: ()
    """The rule's limits, to end the sentence "No number of stations can do the work with ..."."""
    too_long: Callable[[Problem, Mode, TooLong], TooLong] = lambda problem, fastest, sentence: sentence
    advice: Callable[[Problem, Sequence[Task]], str] = lambda problem, stuck: ""
    """A sentence on how this rule would help tasks that no station can do. It is also asked if the rule is off."""


def shape_of(problem: Problem) -> Shape:
    shape = Shape()
    for rule in BoundsHooks.of(problem.rules):
        shape = rule.shape(problem, shape)
    return shape
