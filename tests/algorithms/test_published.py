"""What the papers' own forms do differently."""

from itertools import combinations, pairwise

import jax
import jax.numpy as jnp
import numpy as np
import pytest

import hrcjax
from hrcjax.algorithms.parts.crew_keys import crews_at, keys_for
from hrcjax.algorithms.parts.evaluation import evaluate
from hrcjax.algorithms.parts.members import random_members, step_rng
from hrcjax.algorithms.registry import find_algorithm
from hrckernels.ranking.selection import extremes
from tests.algorithms.runs import run_of
from tests.problems import manual_problem

TIMES = [7, 2, 9, 4, 1, 6, 3, 8]


def test_an_order_gets_the_least_cycle_time_at_which_it_can_be_cut_into_the_stations():
    run = run_of(manual_problem(TIMES, stations=3), "dpso", published=True)
    members = random_members(run, step_rng(run), run.population)
    batch = jax.jit(lambda members: evaluate(run, members, members.genomes)[1])(members)
    for keys, cycle in zip(np.asarray(members.genomes.keys), batch.lines.cycle.tolist(), strict=True):
        times = np.array(TIMES)[np.argsort(-keys[: len(TIMES)])]
        cuts = ((0, *inner, len(TIMES)) for inner in combinations(range(1, len(TIMES)), 2))
        assert cycle == min(max(times[a:b].sum() for a, b in pairwise(ends)) for ends in cuts)


def test_the_agents_with_the_highest_keys_staff_the_stations_in_turn():
    problem = hrcjax.generate("li-wang", tasks=12, stations=4, set={"agents": 6})
    assert [(each.kind, each.count) for each in problem.resources] == [("human", 1), *[("robot", 1)] * 5]
    run = run_of(problem, "pso", published=True)
    size = keys_for(run, jnp.zeros((1, run.spec.slots), jnp.int32)).shape[1]
    keys = np.random.default_rng(0).random((50, size), np.float32)
    of_agents = keys.reshape(50, len(run.tables.crew_size), -1)[:, :6, 0]
    crews = crews_at(run, jnp.asarray(keys))
    np.testing.assert_array_equal(crews[:, :4], np.argsort(-of_agents)[:, :4])
    np.testing.assert_array_equal(crews_at(run, keys_for(run, crews))[:, :4], crews[:, :4])


def test_archimedes_objects_take_the_best_crews_and_move_even_to_a_worse_line():
    run, method = (
        run_of(hrcjax.generate("li-wang", tasks=20, stations=4), "aoa", published=True),
        find_algorithm("aoa"),
    )
    step = jax.jit(lambda state: method.step(run, state)[0])
    before = step(method.init(run))
    after = step(before)
    best = before.members.genomes.crews[extremes(before.members.points)[0]]
    assert (after.members.genomes.crews == best).all()
    assert (after.members.points > before.members.points).any()


@pytest.mark.parametrize("seed", range(3))
def test_scouts_change_the_front_of_the_discrete_swarm_on_its_papers_model(seed):
    problem = hrcjax.generate("ranganathan", tasks=25, stations=6, seed=1)
    run = {"algorithm": "dpso", "objectives": "cycle_time,energy", "iterations": 100, "islands": 1, "seed": seed}
    plain, hybrid = (hrcjax.solve(problem, set={"published": True, "scout_limit": n}, **run) for n in (0, 10))
    assert plain.solutions and plain.solutions != hybrid.solutions


def test_the_ants_reach_shorter_cycles_as_their_bound_falls():
    problem = hrcjax.generate("maruf", tasks=25, stations=5)
    run = {"algorithm": "aco", "iterations": 200, "islands": 1}
    fixed, falling = (hrcjax.solve(problem, set={"published": True, "factor_step": step}, **run) for step in (0.0, 0.1))
    assert falling.best.cycle_time < fixed.best.cycle_time
