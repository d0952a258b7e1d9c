"""Every prover against brute force, on untidy numbers. HRCJAX_PROOF_SEEDS runs more seeds than the default."""

import os
import random
from itertools import product

import pytest

import hrcjax
from hrcjax.bounds.lower import lower_bound
from hrcjax.exact import cpsat
from hrcjax.exact.limits import PRECISION
from hrcjax.exact.program import IntegerProgram, total
from hrcjax.exact.rounding import Rounded
from hrcjax.exact.stations import covers, prove_by_stations
from hrcjax.model.objectives import OBJECTIVES, front, point
from tests.brute_force import brute_force
from tests.exact.untidy_numbers import KINDS, untidy_problem
from tests.problems import manual_problem

SEEDS = range(int(os.environ.get("HRCJAX_PROOF_SEEDS", 6)))
CASES = (
    (("parallel", "counts"), ("cycle_time",)),
    (("parallel", "crews", "joint", "power"), ("cycle_time", "num_operators")),
    (("sequential", "u", "open"), ("num_stations",)),
    (("single", "changeovers", "power"), ("energy",)),
    (("parallel", "copies", "drift", "takt"), ("cycle_time",)),
    (("sequential", "types", "budget", "power"), ("cycle_time", "energy")),
)


def covered(true_line, lines, objectives):
    wanted = [value * (1 + PRECISION) for value in point(true_line, objectives)]
    return any(all(a <= b for a, b in zip(point(line, objectives), wanted, strict=True)) for line in lines)


@pytest.mark.parametrize("kind", KINDS)
def test_a_solver_claims_only_what_is_true(kind, solver):
    proven = 0
    for seed in SEEDS:
        rules, objectives = CASES[seed % len(CASES)]
        problem = untidy_problem(seed, kind, rules, tasks=4 + seed % 2)
        best = front(brute_force(problem, OBJECTIVES), objectives)
        result = hrcjax.solve_exact(problem, objectives=objectives, solver=solver, heuristic=False)
        proven += result.status in ("optimal", "infeasible")
        if best:
            assert result.status != "infeasible", seed
            assert result.lower_bound <= getattr(best[0], objectives[0]) * (1 + PRECISION), seed
            assert lower_bound(problem, objectives[0]) <= getattr(best[0], objectives[0]) * (1 + 1e-12), seed
        if result.status == "optimal":
            assert all(covered(line, result.solutions, objectives) for line in best), seed
    assert proven >= len(SEEDS) / 2


@pytest.mark.parametrize("kind", KINDS)
def test_the_proof_by_stations_claims_only_what_is_true(kind):
    mixes = (("single",), ("sequential", "counts"), ("sequential", "u", "takt"), ("single", "types", "budget", "open"))
    for seed, rules in product(SEEDS, mixes):
        problem = untidy_problem(seed, kind, rules)
        for objective in ("cycle_time", "num_stations"):
            assert covers(problem, [objective])
            best = [getattr(line, objective) for line in brute_force(problem, [objective])]
            *steps, last = prove_by_stations(problem, objective, None, None, 600)
            assert all(step.lower_bound <= value * (1 + 1e-12) for step in steps for value in best), seed
            assert last.status == ("optimal" if best else "infeasible"), seed
            if best:
                hrcjax.verify(problem, last.solution)
                assert getattr(last.solution, objective) == last.lower_bound == pytest.approx(best[0], PRECISION), seed


@pytest.mark.parametrize("kind", KINDS)
def test_cpsat_never_gets_a_row_that_overflows_32_bits(kind, monkeypatch):
    sums, load = [], cpsat.load

    def measured(program):
        rows = [program.objective, *(row for _, row, _ in program.rows())]
        sums.extend([*map(program.largest_sum, rows), *map(abs, program.limits), *program.sizes])
        return load(program)

    monkeypatch.setattr(cpsat, "load", measured)
    for seed, (rules, objectives) in enumerate(CASES):
        hrcjax.solve_exact(untidy_problem(seed, kind, rules), objectives=objectives, solver="cpsat", heuristic=False)
    assert 0 < max(sums) < 2**31


def test_means_of_three_readings_are_proven_in_exact_thirds(solver):
    problem = manual_problem([17.6 / 3, 16.7 / 3, 6.4, 3.533333333], stations=2)
    result = hrcjax.solve_exact(problem, solver=solver, heuristic=False)
    assert problem.ticks.per_unit == 30
    assert (result.status, result.lower_bound, result.best.cycle_time) == ("optimal", 343 / 30, 343 / 30)


@pytest.mark.parametrize("seed", range(40))
def test_rounding_keeps_every_solution(seed):
    rng, program = random.Random(seed), IntegerProgram()
    ranges = [rng.choice(((0, 1), (0, 7), (5 * 10**11, 10**13), (-(10**12), 10**12))) for _ in range(6)]
    variables = [program.variable("x", *ends) for ends in ranges]
    values = [rng.choice((*ends, rng.randint(*ends))) for ends in ranges]

    def row():
        weights = (rng.randint(-(10**12), 10**12) if upper < 10 else rng.choice((-1, 0, 1, 37)) for _, upper in ranges)
        return total(weight * each for weight, each in zip(weights, variables, strict=True))

    for add in (program.at_most, program.equal, program.at_most):
        add("tight", linear := row(), linear.value(values))
    program.objective = row()
    rounded = Rounded(program)
    image = [value // unit for value, unit in zip(values, rounded.units, strict=True)]
    assert all(each.value(image) <= 0 for _, each, _ in rounded.program.rows())
    assert rounded.original_bound(rounded.program.objective.value(image)) <= program.objective.value(values)
