"""`prove` against brute force. For a long run: `HRCJAX_PROOF_SEEDS=5000 pytest tests/exact/test_prover.py`."""

import math
import multiprocessing
import os
import random
import subprocess
import sys
import threading
from dataclasses import replace
from itertools import count

import pytest

from hrcjax.exact import program, stopping
from hrcjax.exact.backends import Solver
from hrcjax.exact.prover import prove
from hrcjax.model.objectives import OBJECTIVES, front, point
from tests.brute_force import brute_force
from tests.problems import manual_problem, random_problem

SEEDS = range(1000, 1000 + int(os.environ.get("HRCJAX_PROOF_SEEDS", "40")))
# Zero times, ties, decimals, and thousandths beside hours.
AWKWARD_TIMES = ((0, 0, 1, 2), (2, 2, 4), (0, 0.1, 0.2, 0.3, 2.5), (0, 0.001, 3600, 3600.001, 7199.999))
SMALL = manual_problem([8, 3, 4, 8, 5], stations=2)


def awkward_problem(seed, rng):
    problem = random_problem(seed, rng.choice((3, 4, 4, 5)))
    if rng.random() < 0.4:
        return problem
    # Brute force tries every shift, tick by tick.
    times = rng.choice(AWKWARD_TIMES[:2] if problem.line.share else AWKWARD_TIMES)

    def retimed(task):
        return replace(task, modes=tuple(replace(mode, time=mode.time and rng.choice(times)) for mode in task.modes))

    return replace(problem, tasks=tuple(map(retimed, problem.tasks)))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_verdict_is_true_whatever_is_known_before(seed):
    rng = random.Random(seed)
    problem, objectives = awkward_problem(seed, rng), rng.sample(OBJECTIVES, rng.choice((1, 1, 2, 2, 3)))
    lines = brute_force(problem, OBJECTIVES)
    known = rng.sample(lines, min(len(lines), rng.choice((0, 0, 1, 3))))
    bounds = {name: min(getattr(line, name) for line in lines) for name in objectives if lines and rng.random() < 0.2}
    verdict, best = (
        prove(problem, objectives, known, bounds, threads=rng.choice((1, 2, 2, 5))),
        front(lines, objectives),
    )
    is_instant = any(mode.by and not mode.duration for task in problem.tasks for mode in task.modes)
    has_fine_energy = problem.ticks.digits == 3 and {"energy", "carbon"} & {*objectives}
    if ((problem.joint and is_instant) or has_fine_energy) and not verdict.is_proven:
        # The proof may stay open: a timetable cannot put a task without duration between the two of a pair, and
        # powers multiply times of seven digits past the solver's range.
        assert not lines or verdict.lower_bound <= getattr(best[0], objectives[0])
        return
    assert [point(line, objectives) for line in verdict.solutions] == [point(line, objectives) for line in best]
    assert verdict.is_proven
    assert verdict.lower_bound == (getattr(best[0], objectives[0]) if lines else None)


def test_a_bound_that_a_known_line_meets_needs_no_solver(monkeypatch):
    lines = prove(SMALL, ["cycle_time"]).solutions
    monkeypatch.delattr(Solver, "run")
    assert prove(SMALL, ["cycle_time"], lines, {"cycle_time": 15}) == (lines, 15, True)


@pytest.mark.parametrize("event", [threading.Event, multiprocessing.Event])
def test_a_stop_gives_no_proof(event):
    stop = event()
    stop.set()
    assert prove(SMALL, ["cycle_time"], stop=stop) == ((), 14, False)


def test_past_the_memory_cap_it_gives_up_and_stops_nobody_else(monkeypatch):
    monkeypatch.setattr(stopping, "used_bytes", count().__next__)
    monkeypatch.setattr(stopping, "_SECONDS_BETWEEN_CHECKS", 0)
    stop = threading.Event()
    assert prove(SMALL, ["cycle_time"], memory_bytes=10, stop=stop) == ((), 14, False)
    assert not stop.is_set()


def test_a_model_too_large_gives_no_proof(monkeypatch):
    monkeypatch.setattr(program, "MAX_ENTRIES", 50)
    assert prove(SMALL, ["cycle_time"]) == ((), 14, False)


def test_a_solver_without_time_claims_nothing():
    solver = Solver("cpsat", threading.Event())
    model = program.IntegerProgram()
    model.objective = 5 - 3 * model.binary("x")
    assert solver.run(model, 0).bound <= 2
    assert solver.run(model, math.inf) == ([1], 2)


def test_a_line_below_a_trusted_bound_cancels_it():
    lines = prove(SMALL, ["cycle_time"]).solutions
    assert prove(SMALL, ["cycle_time"], lines, {"cycle_time": 17}) == (lines, None, False)


def test_it_loads_neither_jax_nor_the_search():
    code = "import sys, hrcjax.exact.prover; assert not {'jax', 'ortools', 'hrcjax.search'} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)
