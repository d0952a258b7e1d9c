"""What packing needs of a rule."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from hrcjax.model.rule import Hooks

if TYPE_CHECKING:
    from hrcjax.packing.basis import Basis
    from hrckernels.interfaces import KernelRule


@dataclass(frozen=True)
class PackingHooks(Hooks):
    """`pack` gives the rule's arrays for the kernels, or None if the search need not know the rule."""

    FILE, REQUIRED = "packing", True

    pack: Callable[["Basis"], "KernelRule | None"]
