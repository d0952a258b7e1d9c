"""Compare `auto` with the papers' best method and with CP-SAT, on the same problems, seeds and cores."""

import math
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

import hrcjax
from benchmarks import cpsat
from benchmarks.catalogue import Case
from benchmarks.points import wins_ties_losses
from hrcjax.algorithms.registry import NAMES

HEADER = ("Set", "Solver", "Time", "Excess", "Range over seeds", "Worst", "auto wins, ties, loses", "No line")
METHODS = tuple(name for name in NAMES if name not in ("auto", "sampling"))
CPSAT = "CP-SAT"
FEWEST_TASKS = 50  # on smaller problems all good solvers tie
PILOT_PROBLEMS, PILOT_SEED = 3, 1000  # a seed that the table does not use

Loaded = tuple[Case, hrcjax.Problem]


class Solver(NamedTuple):
    name: str
    time_factor: float = 1

    def value(self, case: Case, problem: hrcjax.Problem, seed: int) -> float:
        """The objective value of its best line; infinite if it finds none."""
        seconds = self.time_factor * case.seconds
        if self.name == CPSAT:
            line = cpsat.solve(problem, seconds, seed)
            return line.cycle_time if line else math.inf
        result = hrcjax.solve(problem, algorithm=self.name, time_limit=seconds, seed=seed, objectives=case.objective)
        return getattr(result.solutions[0], case.objective) if result.solutions else math.inf


def sample(cases: list[Case], cache: Path, count: int) -> list[Loaded]:
    """`count` of the larger problems; of all problems if the set has no large ones."""
    problems = [(case, case.read(cache)) for case in cases]
    return _spread([each for each in problems if len(each[1].tasks) >= FEWEST_TASKS] or problems, count)


def best_method(problems: list[Loaded], methods: Sequence[str]) -> str:
    """The method with the least mean excess in a short pilot run, with default settings."""
    if len(methods) == 1:
        return methods[0]
    excess = _excess(_values([Solver(name) for name in methods], _spread(problems, PILOT_PROBLEMS), [PILOT_SEED]))
    ranked = sorted(zip(excess.mean((1, 2)), methods, strict=True))
    print("Pilot:", ", ".join(f"{name} {own:.1%}" for own, name in ranked), file=sys.stderr)
    return ranked[0][1]


def compare(
    name: str, problems: list[Loaded], method: str, seeds: int, cpsat_factors: Sequence[float]
) -> Iterator[tuple[str, ...]]:
    """A row for each solver. Runs without a line count as losses, and are left out of the excess."""
    solvers = [Solver("auto"), Solver(method)]
    if all(cpsat.covers(problem, case.objective) for case, problem in problems):
        solvers += [Solver(CPSAT, factor) for factor in cpsat_factors]
    values = _values(solvers, problems, range(seeds))
    for solver, own, excess in zip(solvers, values, np.ma.masked_invalid(_excess(values)), strict=True):
        by_seed, figures = excess.mean(0), ["", "", ""]
        if excess.count():
            figures = [f"{excess.mean():.2%}", f"{by_seed.min():.2%} to {by_seed.max():.2%}", f"{excess.max():.1%}"]
        score = wins_ties_losses(values[0], own)
        time = f"{solver.time_factor * problems[0][0].seconds:g} s"
        yield name, solver.name, time, *figures, score * (solver is not solvers[0]), str(np.isinf(own).sum())


def _spread(problems: list[Loaded], count: int) -> list[Loaded]:
    """An evenly spread sample. The stride is odd, because some sets cycle through an even number of settings."""
    stride = max(len(problems) // count - 1, 0) | 1
    return problems[max(len(problems) - 1 - stride * (count - 1), 0) // 2 :: stride][:count]


def _values(solvers: list[Solver], problems: list[Loaded], seeds: Sequence[int]) -> np.ndarray:
    """`[solvers, problems, seeds]`. The solvers take turns, so that a slow minute of the machine hits them all."""
    values = [[[solver.value(*problem, seed) for solver in solvers] for seed in seeds] for problem in problems]
    return np.array(values, float).transpose(2, 0, 1)


def _excess(values: np.ndarray) -> np.ndarray:
    """The relative excess of each value over the best that any run found for the problem."""
    return values / np.nan_to_num(values.min((0, 2), keepdims=True)) - 1
