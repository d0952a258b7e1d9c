import random
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from hrcjax.bounds.lower import lower_bound
from hrcjax.bounds.relaxation.bin_packing import may_pack
from hrcjax.model.objectives import OBJECTIVES, objectives_of
from hrcjax.model.problem import Changeover, Line, Mode, Problem, Resource, Task
from tests.brute_force import solvable
from tests.plant_problems import strained_problem, varied_problem, with_fields
from tests.problems import cobot_problem, manual_problem, random_plant_rules, with_line, with_task

CHAIN = [(1, 2), (2, 3)]
TWO_SIDED = manual_problem([3] * 4, stations=1, work="parallel", layout="two-sided")
TODAY = with_fields(manual_problem([1] * 6, stations=3), today=(1, 1, 1, 1, 2, 3))
# The way onwards is free only against precedence, and the way back only along it.
CHANGES = Changeover(("human",), ((0, 2), (0, 0)), back=((9, 0), (3, 9)))
WORKERS = Problem(
    Line(2, work="single"),
    (Resource("fast", "human", count=1), Resource("slow", "human", count=1)),
    tuple(Task(str(i), (Mode(("fast",), 1), Mode(("slow",), 3))) for i in range(12)),
)
# Each type halves one of the tasks, and the budget buys either.
ONE_OF_TWO_ROBOTS = Problem(
    Line(2, work="sequential", budget=15),
    (Resource("human", "human"), Resource("a", "robot", cost=10), Resource("b", "robot", cost=10)),
    tuple(Task(robot, (Mode(("human",), 9), Mode(("human", robot), 4.5))) for robot in "ab"),
)


def test_no_bound_is_above_the_optimum():
    for (problem, lines), name in product(solvable(range(150)), OBJECTIVES):
        assert lower_bound(problem, name) <= min(getattr(line, name) for line in lines), (problem.name, name)


def test_no_bound_is_above_the_optimum_under_plant_rules():
    for problem, lines in solvable(range(70), random_plant_rules):
        for name in objectives_of(problem):
            optimum = min(getattr(line, name) for line in lines)
            # Energy is measured from a cycle time that is a float already.
            assert lower_bound(problem, name) <= optimum * (1 + 1e-15), (problem.name, name)


# Each value is the optimum, which a line found on paper reaches.
@pytest.mark.parametrize(
    ("problem", "optimum"),
    [
        pytest.param(manual_problem([3, 3, 2, 2, 1], stations=2), 6, id="work"),
        pytest.param(manual_problem([9, 1, 1], stations=3), 9, id="longest task"),
        pytest.param(manual_problem([5, 5, 5], stations=2), 10, id="packing"),
        pytest.param(manual_problem([2, 5, 3], CHAIN, stations=2), 7, id="windows"),
        pytest.param(manual_problem([2, 5, 3], CHAIN, stations=2, layout="u"), 5, id="u"),
        pytest.param(manual_problem([4] * 3, CHAIN, stations=1, work="parallel", max_humans=4), 12, id="chain"),
        pytest.param(replace(manual_problem([4, 4, 1], stations=3), same_station=(("1", "2"),)), 8, id="together"),
        pytest.param(cobot_problem([(2, 4, None)] * 10, {"count": 1}, stations=2), 8, id="one robot"),
        pytest.param(
            cobot_problem([(2, None, 1)] * 12, {"cost": 6}, stations=2, work="sequential", budget=11), 8, id="budget"
        ),
        pytest.param(
            cobot_problem([(1, 1, None)] * 2 + [(None, 9, None)], stations=3, work="single", share=2), 5, id="share"
        ),
        pytest.param(ONE_OF_TWO_ROBOTS, 9, id="purchases"),
        pytest.param(WORKERS, 9, id="workers"),
        pytest.param(manual_problem([86_400, 0.001], stations=1), 86_400.001, id="fine"),
        pytest.param(varied_problem([(1, 1, 2)] * 2, stations=1), 8 / 3, id="means"),
        pytest.param(varied_problem([(6, 0), (4, 0), (0, 2)], stations=1, drift=1), 9, id="drift"),
        pytest.param(with_task(manual_problem([10, 1], stations=3), "2", copies=3), 11 / 3, id="copies"),
        pytest.param(TWO_SIDED, 6, id="both sides"),
        pytest.param(with_fields(TWO_SIDED, side=("left", "left", "left", None)), 9, id="one side"),
        pytest.param(with_line(TODAY, max_moves=1), 3, id="moves"),
        pytest.param(with_fields(manual_problem([4, 1, 4], stations=2, max_machines=1), machine="aba"), 8, id="kinds"),
        pytest.param(replace(manual_problem([1, 1], [(1, 2)], stations=1), changeovers=(CHANGES,)), 7, id="back"),
    ],
)
def test_the_cycle_time_bound_meets_the_optimum(problem, optimum):
    assert lower_bound(problem, "cycle_time") == optimum


def test_the_other_objectives():
    robot = {"cost": 2.5, "power": 0.3}
    problem = cobot_problem([(None, 6, None)] * 3 + [(4, 4, None)], robot, cycle_time=10, carbon_factor=0.5)
    assert [lower_bound(problem, name) for name in OBJECTIVES[1:]] == [3, 3, 7.5, 5.4, 2.7]


def test_moves_out_of_a_full_station_and_of_one_that_must_go():
    assert lower_bound(TODAY, "moves") == 0
    assert lower_bound(with_line(TODAY, cycle_time=2), "moves") == 2
    assert lower_bound(with_line(TODAY, stations=2), "moves") == 1


def test_strain_is_shared_by_the_humans_and_their_copies():
    assert lower_bound(strained_problem([2.5, 2.5, 2.5], stations=2), "strain") == 5
    assert lower_bound(with_task(strained_problem([10], stations=3), "1", copies=3), "strain") == 10 / 3
    assert lower_bound(strained_problem([3, 3, 3], cycle_time=9, max_strain=5), "num_stations") == 3


def test_a_task_restricted_to_a_late_station_needs_that_many():
    assert lower_bound(with_task(manual_problem([1] * 4, cycle_time=9), "2", stations=(3,)), "num_stations") == 3


def test_there_is_no_bound_without_a_line():
    assert lower_bound(manual_problem([5, 5, 5], stations=2, cycle_time=9), "cycle_time") is None


def test_times_beyond_a_floats_digits_give_a_close_bound():
    assert 2e12 * (1 - 1e-9) < lower_bound(manual_problem([1e12] * 3 + [1e-9], stations=2), "cycle_time") <= 2e12


def test_five_thousand_tasks_of_which_one_follows_five_hundred():
    problem = manual_problem([3] * 5000, stations=1000)
    problem = with_task(problem, "5000", after=tuple(map(str, range(1, 501))))
    assert lower_bound(problem, "cycle_time") == 15


def test_packing_refuses_only_what_cannot_be_packed():
    rng, refused = random.Random(0), 0
    assignments = np.eye(3)[list(product(range(3), repeat=7))]
    for _ in range(200):
        items = np.array([rng.randint(1, 30) for _ in range(7)], float)
        best = int((items @ assignments).max(axis=1).min())
        assert may_pack(items, best, 3)
        refused += not may_pack(items, best - 1, 3)
    assert refused > 150
