"""The hooks by which a rule takes part in the integer program and in the station prover."""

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
    """Add the rule's constraints. Each valid line must still have a solution with integer values."""
    declare: Callable[["Variables"], None] = lambda v: None
    """Set the attributes of `Variables` that other rules use, such as `done`. This runs before any `constrain`."""
    allows: Callable[[Task, int], bool] = lambda task, station: True
    """Whether the task may be at the station, counted from 0."""
    places: Callable[[Task], Sequence[Side]] | None = None
    """The sides on which the task's team may stand, if a station has several crews."""
    harmless_fields: Sequence[str] = ()
    """The rule's fields that restrict no line by themselves, such as a task's `strain` without `max_strain`.

    The station prover declines a problem that sets any other field of the rule.
    """
