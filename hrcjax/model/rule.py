"""What a rule is, and how the core packages reach the rules without naming any."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, ClassVar, Self

if TYPE_CHECKING:
    from hrcjax.model.problem import Problem
    from hrcjax.model.solution import Solution
    from hrcjax.model.verifying import Done


@dataclass(frozen=True)
class Rule:
    """The meaning of a rule. `name` is its folder in `hrcjax/rules`.

    `faults` validates a problem and `check` verifies a line. Both also run when the rule is off, so that a stray
    key of the rule is refused.
    """

    name: str
    is_on: Callable[["Problem"], bool]
    faults: Callable[["Problem"], Iterator[str]]
    check: Callable[["Problem", "Solution", dict[str, "Done"]], None]
    times: Callable[["Problem"], Iterable[float]] = lambda problem: ()  # its own, which must be whole ticks too
    needs_decimal_ticks: bool = False  # True if the size of a tick is part of the rule's meaning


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
        modules = (f"hrcjax.rules.{rule.name}.{cls.FILE}" for rule in rules)
        return [import_module(module).HOOKS for module in modules if cls.REQUIRED or _exists(module)]


@cache
def _exists(module: str) -> bool:
    return find_spec(module) is not None
