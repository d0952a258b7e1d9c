"""NSGA-II of pymoo on a line of humans, with the consecutive decoder in vectorised NumPy."""

import time

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import Problem as PymooProblem

import hrcjax


class Balancing(PymooProblem):
    def __init__(self, problem: hrcjax.Problem) -> None:
        super().__init__(n_var=len(problem.tasks) + 1, n_obj=2, xl=0.0, xu=1.0)
        self.problem, self.decoding_seconds = problem, 0.0
        self.times = np.array([task.modes[0].time for task in problem.tasks])

    def _evaluate(self, x: np.ndarray, out: dict, *args: object, **kwargs: object) -> None:
        began, problem, keys = time.perf_counter(), self.problem, x[:, :-1].T.copy()
        for task in problem.precedence_order:
            for before in problem.tasks[task].after:
                np.maximum(keys[task], keys[problem.task_index[before]] + 1e-9, out=keys[task])
        cycle = self.times.sum() / problem.most_stations ** x[:, -1]
        station, load, longest = np.zeros((3, len(x)))
        for place, duration in enumerate(self.times[np.argsort(keys, axis=0)]):
            cut = (load + duration > cycle) & (station + 1 < problem.most_stations) & (place > 0)
            station += cut
            load = np.where(cut, 0, load) + duration
            np.maximum(longest, load, out=longest)
        out["F"] = np.column_stack([longest, station + 1])
        self.decoding_seconds += time.perf_counter() - began


def seconds_per_generation(problem: hrcjax.Problem, population: int, generations: int) -> tuple[float, float]:
    """The whole time, and the part of it that is spent decoding."""
    balancing = Balancing(problem)
    rival = NSGA2(pop_size=population, eliminate_duplicates=False).setup(balancing, seed=0)
    rival.next()
    began, balancing.decoding_seconds = time.perf_counter(), 0
    for _ in range(generations):
        rival.next()
    return (time.perf_counter() - began) / generations, balancing.decoding_seconds / generations
