"""Show how much the population methods gain from learning, and from a larger population.

The first table gives the cycle time's excess over the best of any run, on generated lines with cobots. The second gives
each method's shortest cycle time against that of random sampling, on each paper's kind of line. All runs have an
iteration limit and one island, so the figures repeat.
"""

import argparse

import numpy as np

import hrcjax
from benchmarks.console import count, print_table
from benchmarks.generated import FRONTS, cobot_line
from hrcjax.model.result import Setting

WITHOUT_LEARNING: dict[str, dict[str, Setting]] = {
    "pso": {"own_pull": 0, "swarm_pull": 0},
    "aoa": {"attraction": 0},
    "aco": {"alpha": 0},
    "nsga2": {"selection": False},
}
KINDS = {
    **FRONTS,
    "li": "cycle_time",
    "nourmohammadi": "cycle_time,num_operators",
    "maruf": "cycle_time",
}
POPULATIONS = (16, 128, 1024)
USUAL = 128  # the population wherever it is not varied


def cycle_times(problems: list[hrcjax.Problem], name: str, population: int = USUAL, **run: object) -> np.ndarray:
    results = (
        hrcjax.solve(problem, algorithm=name, population=population, islands=1, seed=seed, **run)  # type: ignore[arg-type]
        for seed, problem in enumerate(problems)
    )
    return np.array([result.best.cycle_time if result.best else np.inf for result in results])


def learning_and_population(names: list[str], tasks: int, seeds: int, iterations: int) -> None:
    problems = [cobot_line(tasks, max(tasks // 4, 1), seed) for seed in range(seeds)]
    rows = {
        name: [
            cycle_times(problems, name, iterations=iterations, set=WITHOUT_LEARNING[name]),
            *(cycle_times(problems, name, size, iterations=iterations) for size in POPULATIONS),
        ]
        for name in names
    }
    best = np.min(list(rows.values()), axis=(0, 1))
    cells = ([f"`{name}`", *(f"{np.mean(column / best - 1):.1%}" for column in rows[name])] for name in names)
    print_table(("Method", f"{USUAL}, learning off", *POPULATIONS), cells)
    sampled = cycle_times(problems, "sampling", iterations=iterations)
    print(f"Sampling, with {USUAL}: {np.mean(sampled / best - 1):.1%}\n", flush=True)


def against_sampling(names: list[str], tasks: int, seeds: int, iterations: int) -> None:
    def row(recipe: str, objectives: str) -> list[str]:
        problems = [hrcjax.generate(recipe, tasks=tasks, seed=seed) for seed in range(seeds)]
        theirs, *ours = (
            cycle_times(problems, name, iterations=iterations, objectives=objectives) for name in ("sampling", *names)
        )
        return [f"`{recipe}`", *(f"{np.mean(own / theirs - 1):+.1%} ({(own > theirs).sum()} lost)" for own in ours)]

    print_table(("Kind", *names), (row(*kind) for kind in KINDS.items()))


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--algorithms", nargs="+", choices=WITHOUT_LEARNING, default=list(WITHOUT_LEARNING))
    parser.add_argument("--tasks", type=count, default=100)
    parser.add_argument("--seeds", type=count, default=4, help="each gives another problem")
    parser.add_argument("--iterations", type=count, default=400)


def run(args: argparse.Namespace) -> None:
    for table in (learning_and_population, against_sampling):
        table(args.algorithms, args.tasks, args.seeds, args.iterations)
