import jax.numpy as jnp

from hrckernels.ranking import selection


def test_the_cheaper_wins_a_tournament():
    winners = selection.tournament(jnp.array([5, 3, 5]), jnp.array([0, 1, 2]), jnp.array([1, 2, 0]))
    assert winners.tolist() == [1, 1, 2]


def test_metropolis_accepts_a_rise_of_one_temperature_with_a_chance_of_one_in_e():
    accepted = selection.metropolis(jnp.array([0.0, 2, 2]), jnp.float32(2), jnp.array([0.99, 0.367, 0.368]))
    assert accepted.tolist() == [True, True, False]
    assert selection.metropolis(jnp.array([0.0, 1]), jnp.float32(0), jnp.zeros(2)).tolist() == [True, False]


def test_a_coin_decides_only_between_points_that_are_not_comparable():
    new, old = jnp.array([[1, 1], [2, 2], [1, 3], [2, 3]]), jnp.array([2, 2])
    assert selection.dominates(new, old).tolist() == [True, False, False, False]
    assert selection.replaces(new, old, jnp.bool_(False)).tolist() == [True, True, False, False]
    assert selection.replaces(new, old, jnp.bool_(True)).tolist() == [True, True, True, False]


def test_extremes_break_ties_by_the_other_objectives():
    assert selection.extremes(jnp.array([[1, 9], [1, 8], [4, 4], [7, 2], [6, 2]])).tolist() == [1, 4]


def test_each_member_takes_the_best_of_its_own_tries_unless_that_is_worse():
    costs, owners = jnp.array([[4.0, 3, 9, 6]]), jnp.array([[0, 0, 1, 3]])
    assert selection.greedy(costs, owners, jnp.array([[5, 8, jnp.inf, 6]])).tolist() == [[1, -1, -1, 3]]


def test_copies_are_taken_only_to_fill_up():
    costs, labels = jnp.array([[2.0, 1, 1, 5]]), jnp.array([[7, 8, 8, 9]])
    assert selection.best_distinct(costs, labels, 4).tolist() == [[1, 0, 3, 2]]
