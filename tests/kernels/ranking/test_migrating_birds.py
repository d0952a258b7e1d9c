import jax.numpy as jnp

from hrckernels.ranking.migrating_birds import new_leader, share_neighbours

# With k = 3 and x = 1: the leader's three neighbours, then two of each of four birds.
COSTS = jnp.array([[12.0, 10, 11, 30, 31, 5, 40, 35, 36, 37, 38]])


def test_unused_neighbours_pass_down_the_wings():
    # Bird 1 takes the leader's second best and passes on its own 30. Bird 2 has a better one, and passes on the 12.
    assert share_neighbours(COSTS, jnp.full((1, 5), 50.0), 3, 1, False).tolist() == [[1, 2, 5, 3, 0]]


def test_a_neighbour_that_costs_the_same_as_its_bird_is_passed_on_only_in_the_plain_flock():
    own = jnp.array([[11.0, 50, 50, 50, 50]])
    assert share_neighbours(COSTS, own, 3, 1, False)[0, 1] == 0
    assert share_neighbours(COSTS, own, 3, 1, True)[0, 1] == 2


def test_the_leader_drops_to_the_end_of_a_wing():
    flocks = jnp.tile(jnp.arange(5), (2, 1))
    assert new_leader(flocks, jnp.array([0, 1])).tolist() == [[1, 3, 2, 0, 4], [2, 1, 4, 3, 0]]
