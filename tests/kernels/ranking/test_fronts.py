from unittest.mock import patch

import jax
import jax.numpy as jnp
import moocore
import numpy as np
import pytest

from hrckernels.ranking.fronts import best_first, crowding, ranks, sorted_by, undominated
from hrckernels.tables import Kernels, Spec

IN_KERNELS = Spec((), (), gpu=True, kernels=Kernels(interpret=True))
jitted_ranks = jax.jit(ranks)


@pytest.mark.parametrize("objectives", [2, 3, 4])
@pytest.mark.parametrize("values", [1, 3, 40, 2**30])
def test_ranks_equal_moocores_with_ties_and_duplicates(objectives, values):
    generator = np.random.default_rng(values)
    points = generator.integers(0, values, (1000, objectives), np.int32)[generator.integers(0, 1000, 1300)]
    np.testing.assert_array_equal(jitted_ranks(points), moocore.pareto_rank(points))


@pytest.mark.parametrize("objectives", [2, 3])
def test_a_gpus_kernels_agree_with_moocore_and_give_the_cpus_order(objectives):
    on_gpu = jax.jit(lambda points: [each(points, IN_KERNELS) for each in (ranks, undominated, best_first)])
    for values in (1, 3, 70, 2**30):
        generator = np.random.default_rng(values)
        points = generator.integers(0, values, (4000, objectives), np.int32)[generator.integers(0, 4000, 4300)]
        rank, is_on_front, order = on_gpu(points)
        np.testing.assert_array_equal(rank, moocore.pareto_rank(points))
        np.testing.assert_array_equal(is_on_front, moocore.is_nondominated(points, keep_weakly=True))
        np.testing.assert_array_equal(order, jax.jit(best_first)(points))


@pytest.mark.parametrize("spec", [Spec((), ()), IN_KERNELS], ids=["cpu", "kernels"])
def test_100_000_points_get_moocores_ranks(spec):
    points = np.random.default_rng(0).integers(0, 900, (100_000, 2), np.int32)
    np.testing.assert_array_equal(jax.jit(ranks, static_argnums=1)(points, spec), moocore.pareto_rank(points))


def test_values_too_close_for_float32_are_told_apart():
    points = 2**30 - np.tile(np.arange(1300, dtype=np.int32)[:, None], 2)
    np.testing.assert_array_equal(jitted_ranks(points), np.arange(1300)[::-1])


@pytest.mark.parametrize("count", [1, 2, 1024, 70_000])
def test_sorting_is_numpys_over_all_32_bits(count):
    generator = np.random.default_rng(count)
    columns = generator.choice(generator.integers(-(2**31), 2**31, 40, np.int32), (2, count))
    np.testing.assert_array_equal(jax.jit(sorted_by)(*columns), np.lexsort(columns[::-1]))
    with patch("jax.lax.platform_dependent", lambda columns, cpu, default: default(columns)):  # as on a GPU
        np.testing.assert_array_equal(sorted_by(*columns), np.lexsort(columns[::-1]))


def test_one_objective_ranks_by_value():
    assert jitted_ranks(jnp.array([[7], [3], [7], [9]])).tolist() == [1, 0, 1, 2]


@pytest.mark.parametrize("objectives", [2, 4])
def test_ranking_100_000_points_needs_little_memory(objectives):
    compiled = jitted_ranks.lower(jax.ShapeDtypeStruct((100_000, objectives), jnp.int32)).compile()
    assert compiled.memory_analysis().temp_size_in_bytes < 20e6


def test_copies_of_a_point_come_after_all_distinct_points():
    assert jax.jit(best_first)(jnp.array([[1, 2], [1, 2], [5, 5]])).tolist() == [0, 2, 1]


def test_crowding_is_the_gap_between_neighbours_within_a_front():
    points = jnp.array([[0, 10], [1, 6], [4, 5], [10, 0], [5, 9], [6, 8], [9, 7]])
    distance = jax.jit(crowding)(points, jnp.array([0, 0, 0, 0, 1, 1, 1]))
    np.testing.assert_allclose(distance, [np.inf, 0.4 + 0.5, 0.9 + 0.6, np.inf, np.inf, 2, np.inf], rtol=1e-6)
    assert jax.jit(best_first)(points).tolist() == [0, 3, 2, 1, 4, 6, 5]
