"""What the exact model and the proof by stations need of a rule."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from hrcjax.model.problem import Side, Task
from hrcjax.model.rule import Hooks

if TYPE_CHECKING:
    from hrcjax.exact.variables import Variables


@dataclass(frozen=True)
class ExactHooks(Hooks):
    FILE, REQUIRED = "exact", True

    constrain: Callable[["Variables"], None] = lambda v: None
    """Add the rule's rows. They must leave each valid line a solution in integers."""
    declare: Callable[["Variables"], None] = lambda v: None
    """Set those attributes of the variables on which other rules build. It runs before any `constrain`."""
    allows: Callable[[Task, int], bool] = lambda task, station: True
    """Whether the task may be at the station, counted from 0."""
    places: Callable[[Task], Sequence[Side]] | None = None
    """Where at a station the task's team may stand, if a station has several crews."""
    harmless_fields: Sequence[str] = ()
    """The rule's fields that do not limit a line by themselves. The proof by stations declines all others."""
