"""The exact program under the plant rules. HRCJAX_PROOF_SEEDS runs more seeds than the default."""

import os
import random
from dataclasses import replace

import pytest

import hrcjax
from hrcjax.model.objectives import objectives_of
from hrcjax.model.problem import Changeover, Line, Mode, Problem, Resource, Task, Variant
from tests.brute_force import brute_force, solved
from tests.exact.test_agreement import assert_proves
from tests.plant_problems import varied_problem, with_fields
from tests.problems import PLANT, manual_problem, random_plant_rules, with_task

SEEDS = range(int(os.environ.get("HRCJAX_PROOF_SEEDS", 40)))
SOLVERS = ("cpsat", "highs", "cpsat", "gurobi")
# The human does task 1, then 2. If 2 waited for the human on "b", which lacks it, the robot would end task 3 at 10.
LACKING = Problem(
    Line(1, drift=0),
    (Resource("human", "human"), Resource("robot", "robot")),
    (
        Task("1", (Mode(("human",), times={"a": 1, "b": 5}),)),
        Task("2", (Mode(("human",), times={"a": 1, "b": 0}),), after=("0",)),
        Task("3", (Mode(("robot",), times={"a": 1, "b": 5}),), after=("2",)),
        Task("0", (Mode(("robot",), times={"a": 3, "b": 0}),)),
    ),
    variants=(Variant("a", 9), Variant("b", 1)),
)
THIRDS = varied_problem([(1, 1, 2), (2, 1, 1), (1, 0, 0)], stations=2)
ONWARDS, BACK = ((0, 1), (5, 0)), ((0, 1), (9, 0))


def test_the_seeds_cover_every_plant_rule():
    assert set().union(*map(random_plant_rules, range(40))) >= set(PLANT)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_true_front(seed, request):
    (problem, lines), rng = solved(seed, random_plant_rules(seed)), random.Random(seed)
    objectives = dict.fromkeys([*rng.sample(objectives_of(problem), 2), rng.choice(objectives_of(problem)[-2:])])
    if (solver := SOLVERS[seed % len(SOLVERS)]) == "gurobi":
        request.getfixturevalue("gurobi")
        solver = "auto"  # some models pass the bundled licence
    assert_proves(problem, lines, list(objectives), solver=solver)


# Each front was worked out on paper.
@pytest.mark.parametrize(
    ("problem", "objectives", "points"),
    [
        pytest.param(THIRDS, "cycle_time", [(5 / 3,)], id="means"),
        pytest.param(varied_problem([(6, 0), (4, 0), (0, 2)], stations=1, drift=1), "cycle_time", [(9,)], id="drift"),
        pytest.param(LACKING, "cycle_time", [(5,)], id="a lacking task needs nobody"),
        pytest.param(
            with_task(manual_problem([10, 1], stations=3), "2", copies=3),
            "cycle_time,num_stations",
            [(11 / 3, 3), (5.5, 2), (11, 1)],
            id="a short task allows the copies",
        ),
        pytest.param(
            with_fields(manual_problem([1] * 5, stations=2), today=(1, 1, 2, 3, 3)),
            "moves",
            [(1,)],
            id="the middle station goes",
        ),
        pytest.param(
            with_fields(manual_problem([1] * 3, [(1, 2), (2, 3)], stations=3), today=(3, 2, 1)),
            "cycle_time,moves",
            [(1, 2)],
            id="stations keep their order",
        ),
        pytest.param(
            with_fields(manual_problem([4, 1, 1, 4], stations=2, max_machines=1), machine="abba"),
            "cycle_time",
            [(8,)],
            id="machines",
        ),
        pytest.param(
            with_fields(
                manual_problem([3, 3, 2], [(1, 2)], stations=1, work="parallel", layout="two-sided"),
                side=("left", "right", None),
            ),
            "cycle_time,num_operators",
            [(6, 2)],
            id="one side waits for the other",
        ),
        pytest.param(
            replace(manual_problem([1, 1], stations=1), changeovers=(Changeover(("human",), ONWARDS, BACK),)),
            "cycle_time",
            [(8,)],
            id="the way back",
        ),
    ],
)
def test_a_rule_on_its_own(problem, objectives, points, solver):
    result = hrcjax.solve_exact(problem, objectives=objectives, solver=solver, heuristic=False)
    assert result.status == "optimal"
    for lines in (result.solutions, brute_force(problem, result.objectives)):
        assert [tuple(getattr(line, name) for name in result.objectives) for line in lines] == points


def test_demands_with_many_digits_are_proven_to_a_millionth(solver):
    problem = replace(THIRDS, variants=tuple(map(Variant, "abc", (1 / 3, 1 / 7, 1 / 11))))
    result = hrcjax.solve_exact(problem, solver=solver, heuristic=False)
    assert result.status == "optimal"
    assert result.best.cycle_time == pytest.approx(brute_force(problem, ["cycle_time"])[0].cycle_time, 1e-6)
