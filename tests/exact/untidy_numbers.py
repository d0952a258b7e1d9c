"""Tiny problems with the numbers that people really have."""

import random
from dataclasses import replace
from statistics import fmean

from hrcjax.model.problem import Variant
from tests.problems import random_problem

PRIMES = (104_729, 611_953, 999_983, 1_299_709, 15_485_863)


def _reading(rng, time):
    return round(time * rng.uniform(0.8, 1.3) + 0.1, rng.choice((1, 1, 2)))


def _mean(rng, time):
    return fmean(_reading(rng, time) for _ in range(rng.randint(3, 10)))


KINDS = {
    "means": _mean,
    "means as a table gives them": lambda rng, time: round(_mean(rng, time), 9),
    "rated": lambda rng, time: _mean(rng, time) * rng.choice((0.85, 0.95, 1.05, 1.15)) * 1.137,
    "prime demands": _reading,
    "wide range": lambda rng, time: round(10 ** rng.choice((-3, -2, 0, 3, 5.3, 5.7, 5.9, 6)) * rng.uniform(0.6, 1), 3),
    "all digits": lambda rng, time: time * rng.uniform(0.7, 1.3),
}


def untidy_problem(seed, kind, rules, tasks=5):
    rng, problem = random.Random(f"{kind} {seed}"), random_problem(seed, tasks, rules)
    variants = tuple(map(Variant, "abc", rng.sample(PRIMES, 3))) if kind == "prime demands" else problem.variants

    def retimed(mode):
        if not mode.by:
            return mode
        if variants:
            return replace(mode, time=None, times={each.name: KINDS[kind](rng, rng.randint(1, 9)) for each in variants})
        return replace(mode, time=KINDS[kind](rng, mode.time))

    tasks = tuple(replace(task, modes=tuple(map(retimed, task.modes))) for task in problem.tasks)
    takt = problem.line.cycle_time and problem.line.cycle_time * (100_000 if kind == "wide range" else 1)
    return replace(problem, tasks=tasks, variants=variants, line=replace(problem.line, cycle_time=takt))
