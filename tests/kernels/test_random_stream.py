import jax.numpy as jnp
import numpy as np

from hrckernels.random_stream import RandomStream

COUNT = 20_000


def rng(step=0):
    return RandomStream(jnp.uint32(7), jnp.int32(step))


def shares(draws, size):
    return np.bincount(draws, minlength=size) / len(draws)


def test_draws_repeat_with_the_seed_and_are_otherwise_unrelated():
    own = rng()
    first, second, later = own.uniform(COUNT), own.uniform(COUNT), rng(1).uniform(COUNT)
    np.testing.assert_array_equal(first, rng().uniform(COUNT))
    np.testing.assert_allclose(np.corrcoef([first, second, later, np.roll(first, 1)]), np.eye(4), atol=0.03)


def test_another_value_is_any_but_the_own():
    np.testing.assert_allclose(shares(rng().other_than(jnp.full(COUNT, 1), 3), 3), [0.5, 0, 0.5], atol=0.02)
    assert rng().other_than(jnp.zeros(4, jnp.int32), 1).tolist() == [0] * 4


def test_among_picks_each_allowed_column_alike():
    allowed = jnp.tile(jnp.array([True, False, False, True, False]), (COUNT, 1))
    np.testing.assert_allclose(shares(rng().among(allowed), 5), [0.5, 0, 0, 0.5, 0], atol=0.02)


def test_a_roulette_follows_its_weights():
    np.testing.assert_allclose(shares(rng().roulette(jnp.array([0, 1, 3, 0]), COUNT), 4), [0, 0.25, 0.75, 0], atol=0.02)
