"""What packing needs of a rule."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from hrcjax.model.problem import Mode, Problem
from hrcjax.model.rule import Hooks

if TYPE_CHECKING:
    from hrcjax.packing.basis import Basis
    from hrcjax.packing.crews import Crew
    from hrcjax.packing.staffing import Lane
    from hrcjax.packing.units import Extent, Scale, Units
    from hrcjax.packing.ways import Cost, Way
    from hrckernels.interfaces import KernelRule


@dataclass(frozen=True)
class PackingHooks(Hooks):
    """Only `pack` is required. The other hooks shape the units, jobs, ways and crews from which it works."""

    FILE, REQUIRED = "packing", True

    pack: Callable[["Basis"], "KernelRule | None"]
    """The rule's arrays for the kernels, or None if the search need not know the rule."""
    extend: Callable[[Problem, "Extent"], "Extent"] = lambda problem, extent: extent
    """Raise the bounds from which the units of time and cost are chosen."""
    scales: Callable[[Problem], dict[str, "Scale"]] = lambda problem: {}
    """The units of the rule's objectives that are not plain counts."""
    merged_tasks: Callable[[Problem], Sequence[Sequence[str]]] = lambda problem: ()
    """The ids of tasks that form one job together."""
    allows_way: Callable[[Problem, tuple[int, ...], list[Mode]], bool] = lambda problem, tasks, modes: True
    """Whether a job's tasks may be done in these modes."""
    costs: Callable[[Problem, Sequence[str], "Units", list[Mode]], list["Cost"]] = lambda *_: []
    """For these objectives: what else than time a way uses, so that a slower one may be worth keeping."""
    crews: Callable[[Problem, list["Crew"]], list["Crew"]] = lambda problem, crews: crews
    """The crews of a station, made from those so far."""
    allows_lane: Callable[[Problem, tuple[int, ...], "Way", "Lane"], bool] | None = None
    """Whether a job's tasks may be done in this way on this lane."""
    branches: Callable[[Problem], list[int]] = lambda problem: []
    """For a rule that chooses jobs: the number of branches of each group."""
    fewest_slots: int = 16
    """The least length of an axis of stations. Lower it if the rule's work grows faster than that length."""
