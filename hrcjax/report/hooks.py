"""What reports need of a rule."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from hrcjax.model.problem import Problem
from hrcjax.model.rule import Hooks


@dataclass(frozen=True)
class ReportHooks(Hooks):
    """`limits` yields a phrase such as "up to 3 moves" for each of the rule's settings that a proof depends on."""

    FILE = "report"

    limits: Callable[[Problem], Iterator[str]]
