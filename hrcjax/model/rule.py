"""What a rule is, and how the core packages reach the rules without naming any."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Self

if TYPE_CHECKING:
    from hrcjax.model.problem import Problem
    from hrcjax.model.solution import Solution, Station
    from hrcjax.model.verifying import Done


class RuleObjective(NamedTuple):
    """An objective that a line has if the rule is on. `name` is its field in `Solution`."""

    name: str
    needs: str  # what a problem must have for it, to end the sentence "NAME needs ..."
    recompute: Callable[["Problem", "Solution"], float]  # for the verifier


@dataclass(frozen=True, eq=False)
class Rule:
    """The meaning of a rule. `name` is its folder in `hrcjax/rules`, whose file `model.py` defines it.

    `faults` validates a problem and `check` verifies a line. Both also run when the rule is off, so that a stray
    key of the rule is refused. The other fields are optional.
    """

    name: str
    is_on: Callable[["Problem"], bool]
    faults: Callable[["Problem"], Iterator[str]]
    check: Callable[["Problem", "Solution", dict[str, "Done"]], None]
    objective: RuleObjective | None = None
    optional_tasks: Callable[["Problem"], Iterable[str]] = lambda problem: ()
    """The ids of tasks that a line may leave out."""
    at_one_station: Callable[["Problem"], Iterable[Iterable[str]]] = lambda problem: ()
    """Groups of task ids that must share a station."""
    times: Callable[["Problem"], Iterable[float]] = lambda problem: ()
    """The rule's own times, which must be whole ticks too."""
    tick_parts: Callable[["Problem"], int] = lambda problem: 1
    """Into how many parts the rule divides a tick of time, or of any other amount that a station adds up."""
    needs_decimal_ticks: bool = False
    """True if the size of a tick is part of the rule's meaning, so that thirds must stay decimals."""
    frees_cycle_time: bool = False
    """True if the cycle time may be shorter or longer than the slowest station's work."""
    time_after_tasks: Callable[["Problem", "Station"], Iterable[float]] = lambda problem, station: ()
    """For the verifier: the working time that follows each of a station's tasks, in the order of `working_order`."""
    least_window: Callable[["Problem", "Station"], float] = lambda problem, station: 0
    """For the verifier: a time before which the station's window must not close."""


def all_rules() -> tuple[Rule, ...]:
    from hrcjax.rules import RULES  # not at the top, because the rules import the core

    return RULES


class Hooks:
    """What one core package needs of a rule. A subclass is a frozen dataclass with one typed field for each hook.

    The rule's folder supplies an instance as `HOOKS` in the file `FILE`, so a misspelt hook is a type error. That
    file loads on first use: reading a problem does not import the JAX code of `packing.py`.
    """

    FILE: ClassVar[str]
    REQUIRED: ClassVar[bool] = False  # True where a rule without the file would be silently ignored

    @classmethod
    def of(cls, rules: Iterable[Rule]) -> list[Self]:
        """The hooks of those rules that have any, in the rules' order."""
        return [hooks for rule in rules if (hooks := _load(rule.name, cls.FILE, cls.REQUIRED))]


@cache
def _load(rule: str, file: str, is_required: bool) -> Any:
    module = f"hrcjax.rules.{rule}.{file}"
    return import_module(module).HOOKS if is_required or find_spec(module) else None
