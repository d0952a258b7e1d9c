"""What the exact model needs of a rule."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from hrcjax.model.problem import Side, Task
from hrcjax.model.rule import Hooks

if TYPE_CHECKING:
    from hrcjax.exact.variables import Variables


@dataclass(frozen=True)
class ExactHooks(Hooks):
    FILE, REQUIRED = "exact", True

    allows: Callable[[Task, int], bool] = lambda task, station: True
    allows_side: Callable[[Task, Side | None], bool] = lambda task, side: True
    declare: Callable[["Variables"], None] = lambda v: None
    constrain: Callable[["Variables"], None] = lambda v: None
