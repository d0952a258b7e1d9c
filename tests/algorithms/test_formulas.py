"""The papers' formulas and rules, on cases worked by hand."""

import math
from dataclasses import replace

import jax
import jax.numpy as jnp
import numpy as np
import pytest

from hrcjax.algorithms.methods import aco, aoa, asa
from hrcjax.algorithms.parts import assignment, discrete, evaluation, improvement
from hrcjax.algorithms.parts.members import UNTRIED, step_rng
from hrcjax.algorithms.parts.pheromones import sums_in_any_order
from hrcjax.algorithms.parts.schedules import temperatures
from hrckernels.operators.permutations import invert, places_of
from hrckernels.tables import turn_of
from tests.algorithms.runs import copies_of, distinct, run_of, two_kinds

ALIKE = [(1, 1)] * 4
EVERYONE = jnp.ones(64, bool)


def test_a_chain_cools_geometrically_and_heats_again():
    run = run_of(two_kinds(ALIKE), "sa", population=2, cooling=0.5, moves=10, final_temperature=10)
    seen = np.array([temperatures(replace(run, iteration=jnp.int32(step))) for step in (0, 9, 10, 30, 40)])
    np.testing.assert_allclose(seen.T, [[100, 100, 50, 12.5, 100], [25, 25, 12.5, 50, 25]], rtol=1e-5)


def test_all_members_are_decoded_again_when_the_best_cycle_time_falls():
    run = run_of(two_kinds([(500, 500)] * 4, stations=4), "iabc", population=2)
    run = replace(run, archive=run.archive._replace(points=jnp.array([[1000]]), filled=jnp.array([True])))
    members = copies_of(run, [0, 0, 1, 1], [0, 0])
    members = members._replace(
        genomes=members.genomes._replace(cycle=jnp.array([998, 999])), points=jnp.full((2, 1), 7)
    )
    assert evaluation.mark_stale(run, members).points.tolist() == [[7], [UNTRIED]]
    assert evaluation.target_cycle(replace(run, settings={"tighten": 0.0})) == 999


def test_fitting_finds_the_cycle_time_from_below_and_from_above():
    run = run_of(two_kinds([(10, 10)] * 6, stations=3), "sa", population=2, trials=5)
    run = replace(run, archive=run.archive._replace(filled=jnp.array([True])))
    members = copies_of(run, [], [])
    members = members._replace(genomes=members.genomes._replace(cycle=jnp.array([10, 60])))
    assert jax.jit(lambda: evaluation.evaluate(run, members, members.genomes)[0].points)().tolist() == [[20], [20]]


@pytest.mark.parametrize(("arcs", "orders"), [((), {(0, 1, 2), (2, 1, 0)}), (((0, 1), (1, 2)), {(0, 1, 2)})])
def test_tasks_are_exchanged_only_for_a_gain_and_within_precedence(arcs, orders):
    # With a human first and a robot second, exchanging tasks 0 and 2 saves 2, and tasks 1 and 2 would lose 2.
    run = run_of(two_kinds([(5, 4), (3, 6), (4, 5)], arcs), "pso")
    keys = jax.jit(lambda: improvement.exchange_tasks(run, step_rng(run), copies_of(run, [0, 0, 1], [0, 1])).keys)()
    assert distinct(invert(places_of(keys)), 3) == orders


def test_set_expansion_takes_the_middle_of_a_gap_well_above_the_mean():
    cycles, filled = jnp.array([30, 10, 99, 12, 14]), jnp.array([True, True, False, True, True])
    ends, middle, wide = improvement.widest_gap(cycles, filled, 1.5)
    assert (ends.tolist(), middle, wide) == ([4, 0], 22, True)
    assert not improvement.widest_gap(cycles, filled, 2.5)[2]  # 16 against a mean of 20 / 3


def test_coefficients_lie_in_their_range_of_table_4():
    first, second, third = discrete.coefficients(step_rng(run_of(two_kinds(ALIKE), "dpso")), 4, 1000)
    assert 0.5 <= second.min() < 0.51 < 0.99 < second.max() <= 1
    assert 1.49 < (first + third).max() < 1.50001


def test_scouts_replace_members_that_stand_still_but_not_the_best():
    run = run_of(two_kinds(ALIKE), "aoa", population=4, scout_limit=3)
    old = copies_of(run, [], [])._replace(points=jnp.array([[1], [5], [6], [7]]))
    new = old._replace(points=jnp.array([[1], [5], [6], [4]]))
    members, unchanged = discrete.send_scouts(run, step_rng(run), old, new, jnp.array([2, 2, 1, 2]))
    assert (members.untried.tolist(), unchanged.tolist()) == ([False, True, False, False], [3, 0, 2, 0])


def test_the_archimedes_factors_and_acceleration():
    np.testing.assert_allclose(aoa.factors(jnp.int32(15), 30), [math.exp(-0.5), math.exp(0.5) - 0.5], rtol=1e-5)
    physics, best = jnp.array([[1, 0.5, 0.2], [1, 0.5, 0.6], [1, 0.3, 0.3]]), jnp.zeros(3, jnp.int32)
    after = aoa.accelerate(physics, best, best, jnp.array([[0, 0, 0.375], [0, 1, 0.5]]))
    # Accelerations of 2 / 1, 2 / 0.5 and 2 / 0.4, scaled to 0.1..1.
    np.testing.assert_allclose(after, [[1, 0.5, 0.5], [1, 1, 0.8], [0.1, 0.7, 1]], rtol=1e-5)


def test_the_neighbourhood_with_the_lowest_mean_cost_is_chosen_most():
    chances = asa.selection_chances(jnp.array([[2, 1, 0, 4]]), jnp.array([[20, 20, 0, 160]]), jnp.array([40]))
    np.testing.assert_allclose(chances, [[0.5, 0.25, 0.125, 0.125]])


@pytest.mark.parametrize(
    ("move", "reached"),
    [
        (assignment.mutate_station, {(1, 1, 2), (0, 0, 2), (0, 2, 2), (0, 1, 1)}),
        (assignment.swap_stations, {(0, 1, 2)}),
    ],
)
def test_station_moves_keep_a_chain_in_order(move, reached):
    run = run_of(two_kinds(ALIKE[:3], [(0, 1), (1, 2)], stations=3), "asa")
    moved = jax.jit(lambda: move(run, step_rng(run), copies_of(run, [0, 1, 2], [0, 0, 0]), EVERYONE))()
    assert distinct(moved.stations, 3) == reached


def test_unrelated_tasks_swap_stations():
    run = run_of(two_kinds(ALIKE[:3]), "asa")
    moved = jax.jit(lambda: assignment.swap_stations(run, step_rng(run), copies_of(run, [0, 0, 1], [0, 0]), EVERYONE))()
    assert distinct(moved.stations, 3) == {(1, 0, 0), (0, 1, 0)}


def test_an_emptied_station_is_closed_up_and_the_others_keep_their_crews():
    run = run_of(two_kinds(ALIKE, stations=4), "asa")
    closed = jax.jit(lambda: assignment.close_gaps(run, copies_of(run, [0, 2, 3, 2], [0, 0, 1, 0])))()
    assert (distinct(closed.stations, 4), distinct(closed.genomes.crews, 3)) == ({(0, 1, 2, 1)}, {(0, 1, 0)})


def test_ants_choose_by_trail_and_end_time():
    run = run_of(two_kinds([(100, 100), (200, 200), (400, 400)], stations=1), "aco", population=4000, published=True)
    colony = aco.init(run)
    colony = colony._replace(trails=colony.trails._replace(tasks=colony.trails.tasks.at[:, :, 2].set(16)))
    turns = turn_of(jax.jit(lambda: aco.step(run, colony)[1].lines.placements)()[:, :3])
    np.testing.assert_allclose((turns == 0).mean(0), [0.4, 0.2, 0.4], atol=0.03)  # 1/100, 1/200 and √16/400


def test_a_gpus_sums_of_pheromone_are_accurate_and_the_same_in_any_order():
    generator = np.random.default_rng(3)
    cells, amounts = generator.integers(0, 3, (5000, 1)), generator.uniform(0, 0.37, (5000, 1)).astype(np.float32)
    forward, backward = (sums_in_any_order((3,), (cells[::step],), jnp.asarray(amounts[::step])) for step in (1, -1))
    np.testing.assert_array_equal(forward, backward)
    np.testing.assert_allclose(forward, np.bincount(cells[:, 0], amounts[:, 0]), rtol=1e-6)
