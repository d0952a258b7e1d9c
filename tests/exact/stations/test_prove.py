"""The proofs agree with brute force. HRCJAX_PROOF_SEEDS runs more seeds than the default."""

import os
from dataclasses import replace
from itertools import count

import pytest

from hrcjax.exact.stations import ProofProgress, covers, prove, prove_by_stations
from hrcjax.exact.stations.trial import WIDENING
from hrcjax.model.verify import verify
from tests.brute_force import brute_force
from tests.exact.stations.serial_problems import classic_problem, crew_problem, fewest_stations
from tests.problems import cobot_problem, manual_problem, random_plant_rules, random_problem, random_rules, with_line

SEEDS = range(int(os.environ.get("HRCJAX_PROOF_SEEDS", 150)))
OBJECTIVES = ("cycle_time", "num_stations")
AMPLE_SECONDS = 600


@pytest.fixture(autouse=True)
def narrow_beams(monkeypatch):
    """Tiny problems too must go through beams that drop states."""
    monkeypatch.setattr(prove, "_FIRST_WIDTH", WIDENING**2)


def check(problem, objective, optimum, known=None):
    """Every step claims only what is true, and the last is the proof."""
    steps = list(prove_by_stations(problem, objective, known, None, AMPLE_SECONDS))
    assert all(step.status == "open" for step in steps[:-1])
    if optimum is None:
        assert steps[-1] == ProofProgress("infeasible", None, None), problem
        return
    for step in steps:
        assert step.lower_bound <= optimum, problem
        if step.solution:
            verify(problem, step.solution)
    status, bound, solution = steps[-1]
    assert (status, bound, getattr(solution, objective, known)) == ("optimal", optimum, optimum), problem


def check_by_brute_force(problem):
    lines = brute_force(problem, OBJECTIVES)
    for objective in OBJECTIVES:
        values = sorted(getattr(line, objective) for line in lines)
        for known in {None, *values}:
            check(problem, objective, min(values, default=None), known)


def test_crews_that_differ():
    for problem in map(crew_problem, SEEDS):
        check_by_brute_force(problem)


@pytest.mark.parametrize("rules", [random_rules, random_plant_rules])
def test_any_mix_of_rules_is_declined_or_right(rules):
    problems = [random_problem(seed, 4, rules(seed)) for seed in range(4 * len(SEEDS))]
    problems = [problem for problem in problems if covers(problem, OBJECTIVES[:1])]
    assert problems
    for problem in problems:
        check_by_brute_force(problem)


@pytest.mark.parametrize("layout", ["straight", "u"])
def test_fewest_stations_of_the_classic_problem(layout):
    for seed in SEEDS:
        problem = classic_problem(seed, 9 if layout == "straight" else 7, layout)
        optimum = fewest_stations(problem, problem.line.cycle_time)
        check(problem, "num_stations", optimum, known=optimum + 1 if seed % 2 else None)


@pytest.mark.parametrize("layout", ["straight", "u"])
def test_shortest_cycle_of_the_classic_problem(layout):
    for seed in SEEDS[::2]:
        problem = with_line(classic_problem(seed, 7, layout), cycle_time=None, stations=2 + seed % 3)
        longest = max(task.modes[0].time for task in problem.tasks)
        optimum = next(cycle for cycle in count(longest) if fewest_stations(problem, cycle) <= problem.line.stations)
        check(problem, "cycle_time", optimum)


def test_tasks_that_take_no_time():
    check(manual_problem([0, 0, 0], [(1, 2)], stations=2), "cycle_time", 0)


def test_a_budget_in_decimals_is_spent_to_the_cent():
    problem = cobot_problem([(None, 2, None)] * 3, {"cost": 0.1}, stations=3, work="single", budget=0.3)
    check(problem, "cycle_time", 2)
    check(with_line(problem, budget=0.29), "cycle_time", 4)


def test_a_bound_that_meets_the_known_value_is_the_proof():
    problem = manual_problem([2, 2], stations=2)
    assert list(prove_by_stations(problem, "cycle_time", 2, 2, 0)) == [ProofProgress("optimal", 2, None)]


def test_running_out_of_time_proves_nothing(monkeypatch):
    problem = classic_problem(1, 60)
    assert list(prove_by_stations(problem, "num_stations", None, None, 0)) == []
    # With a clock that stands still, it is didppy that runs out.
    monkeypatch.setattr(prove.time, "monotonic", lambda: 0.0)
    assert all(step.status == "open" for step in prove_by_stations(problem, "num_stations", None, None, 1e-9))


def test_times_past_32_bits_are_rounded_unless_they_share_a_divisor():
    problem = manual_problem([2**31 + 1, 2**31, 3], stations=2)
    *_, last = prove_by_stations(problem, "cycle_time", None, None, AMPLE_SECONDS)
    assert (last.status, last.lower_bound) == ("optimal", pytest.approx(2**31 + 3, 1e-6))
    check(manual_problem([3 * 10**10, 2 * 10**10, 2 * 10**10], stations=2), "cycle_time", 4 * 10**10)


def test_a_problem_that_is_not_covered_is_refused():
    problem = replace(manual_problem([1, 1], stations=2), same_station=(("1", "2"),))
    with pytest.raises(ValueError, match="does not model"):
        next(prove_by_stations(problem, "cycle_time", None, None, AMPLE_SECONDS))
