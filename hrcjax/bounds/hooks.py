"""What the lower bounds need of a rule."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from hrcjax.model.problem import Problem, Task
from hrcjax.model.rule import Hooks

if TYPE_CHECKING:
    from hrcjax.bounds.lower import Bounds


@dataclass(frozen=True)
class BoundsHooks(Hooks):
    FILE = "bounds"

    proofs: Callable[[Problem, "Bounds"], Iterable[str]] = lambda problem, bounds: ()
    advice: Callable[[Problem, Sequence[Task]], str] = lambda problem, stuck: ""
