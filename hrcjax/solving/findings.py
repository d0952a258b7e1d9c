"""What is known of a problem: verified lines, lower bounds, and whether anything better is ruled out."""

from collections.abc import Iterable, Sequence
from operator import le
from typing import NamedTuple

from hrcjax.bounds.lower import lower_bound
from hrcjax.exact.limits import PRECISION
from hrcjax.model.objectives import front, point
from hrcjax.model.problem import Problem
from hrcjax.model.result import Status
from hrcjax.model.solution import Solution
from hrcjax.model.verify import verify
from hrcjax.solving.tie_key import tie_key

ROUNDING = 1e-12  # of a bound, which like a line's value is a decimal held as a float


class _Claim(NamedTuple):
    """A lower bound on each objective that has one. `front` is set if no line can be better than these points."""

    bounds: dict[str, float | None]
    front: list[tuple[float, ...]] | None = None


class Findings:
    """A verified line outranks any claim: a bound or a proof that a line contradicts is dropped, whoever made it."""

    def __init__(self, problem: Problem, objectives: Sequence[str], breaks_ties: bool = False) -> None:
        self.problem, self.objectives, self.breaks_ties = problem, objectives, breaks_ties
        self._claims = [_Claim({name: lower_bound(problem, name)}) for name in {*objectives, "cycle_time"}]
        self.lines: tuple[Solution, ...] = ()

    def add(self, lines: Iterable[Solution], bound: float | None = None, is_proven: bool = False) -> None:
        """`bound` is on the first objective. `is_proven` says that no line is better than all those known now."""
        for line in (lines := list(lines)):
            verify(self.problem, line)
        if (lines := [*self.lines, *lines]) and self.breaks_ties:
            lines = [min(lines, key=lambda line: tie_key(self.problem, line))]
        self.lines = front(lines, self.objectives)
        if bound is not None or (is_proven and not self.lines):
            points = [point(line, self.objectives) for line in self.lines]
            self._claims.append(_Claim({self.objectives[0]: bound}, points if is_proven else None))
        self._claims = [claim for claim in self._claims if all(self._agrees(claim, line) for line in self.lines)]

    def _agrees(self, claim: _Claim, line: Solution) -> bool:
        """To the precision of a proof."""
        if any((bound or 0) > getattr(line, name) * (1 + PRECISION) for name, bound in claim.bounds.items()):
            return False
        values = [value * (1 + PRECISION) for value in point(line, self.objectives)]
        return claim.front is None or any(all(map(le, known, values)) for known in claim.front)

    @property
    def bounds(self) -> dict[str, float | None]:
        """The highest bound on each objective and on the cycle time. It is never above a known line."""

        def highest(name: str) -> float | None:
            claimed = [bound for claim in self._claims if (bound := claim.bounds.get(name)) is not None]
            return min([max(claimed), *(getattr(line, name) for line in self.lines)]) if claimed else None

        return {name: highest(name) for name in (*self.objectives, "cycle_time")}

    @property
    def targets(self) -> list[float | None]:
        return list(map(self.bounds.get, self.objectives))

    @property
    def best(self) -> tuple[float, ...]:
        """Each objective's lowest value."""
        return tuple(map(min, zip(*(point(line, self.objectives) for line in self.lines), strict=True)))

    def meets_bounds(self, values: Sequence[float]) -> bool:
        return all(value <= (bound or 0) * (1 + ROUNDING) for value, bound in zip(values, self.targets, strict=True))

    @property
    def is_settled(self) -> bool:
        """A line that meets the bound of every objective is the whole front."""
        is_proven = any(claim.front is not None for claim in self._claims)
        return is_proven or any(self.meets_bounds(point(line, self.objectives)) for line in self.lines)

    @property
    def status(self) -> Status:
        if self.lines:
            return "optimal" if self.is_settled else "feasible"
        return "infeasible" if self.is_settled else "unknown"
