"""What the timetable and the objectives of a line need of a rule. The verifier never uses these."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from hrcjax.model.problem import Problem
from hrcjax.model.rule import Hooks
from hrcjax.model.solution import Station

# The time between two tasks, given by their indices. The flag is set for the step from the last task back to the first.
Gap = Callable[[int, int, bool], float]


@dataclass(frozen=True)
class TimetableHooks(Hooks):
    FILE = "timetable"

    gap: Callable[[Problem, Sequence[str]], Gap | None] | None = None
    """The time that a team needs between its tasks, if any. The gaps of several rules add up."""
    starting_together: Callable[[Problem], Iterable[tuple[str, str]]] = lambda problem: ()
    """Pairs of task ids."""
    least_window: Callable[[Problem, Station], Decimal] = lambda problem, station: Decimal(0)
    """A time before which the station's window must not close."""
    label: Callable[[Problem, Sequence[Station]], Sequence[Station]] | None = None
    """Fill in the fields of the stations that depend on the whole line."""
    objective: Callable[[Problem, Sequence[Station]], dict[str, float]] = lambda problem, stations: {}
    """The value of the rule's objective, by its field in `Solution`."""
