"""One balanced line. Fields carry the names of the result document's keys."""

from dataclasses import dataclass
from typing import Literal

from hrcjax.model.problem import Side


@dataclass(frozen=True)
class Placement:
    """A task at its station. `mode` indexes the task's modes, `by` the station's operators."""

    id: str
    mode: int
    by: tuple[int, ...]
    start: float
    end: float
    side: Literal["entry", "exit"] = "entry"


@dataclass(frozen=True)
class Station:
    """A crew and its tasks. `shift` is the time taken from the next station, or given to it if negative.

    It is built `copies` times, and continues today's station `was`. On a two-sided line, `sides` has each operator's.
    """

    operators: tuple[str, ...]
    tasks: tuple[Placement, ...]
    shift: float = 0
    copies: int = 1
    was: int | None = None
    sides: tuple[Side, ...] = ()

    @property
    def hired(self) -> tuple[str, ...]:
        """The operators of all its copies."""
        return self.operators * self.copies


@dataclass(frozen=True)
class Solution:
    """A line with the values of all objectives. `moves` needs a task with `today`, and `strain` a mode with it."""

    cycle_time: float
    num_stations: int
    num_operators: int
    cost: float
    energy: float
    carbon: float
    stations: tuple[Station, ...]
    moves: int | None = None
    strain: float | None = None
