"""Cooling and decay schedules."""

import jax.numpy as jnp
import optax
from jax import Array

from hrcjax.algorithms.interface import Parameter, Run

# optax needs a rate that is known when tracing. Any other rate is a change of the time scale.
_halving = optax.exponential_decay(1.0, transition_steps=1, decay_rate=0.5)


def geometric(first: Array | float, rate: Array | float, steps: Array) -> Array:
    """`first` × `rate` ** `steps`."""
    return first * _halving(-jnp.log2(rate) * steps)


def annealing_parameters(cooling: float, moves: int) -> tuple[Parameter, ...]:
    return (
        Parameter("temperature", 100.0, "The first temperature, in the units of the first objective.", 1e-9),
        Parameter("final_temperature", 0.1, "The temperature at which a chain is heated again.", 1e-9),
        Parameter("cooling", cooling, "The factor from one temperature to the next.", 0.001, 0.99999),
        Parameter("moves", moves, "Moves of a chain at each temperature.", 1),
    )


def temperatures(run: Run) -> Array:
    """`[population]`, in ticks: cool by `cooling` after every `moves` steps, and heat again at the final temperature.

    The chains start spread along the schedule, so that some are cold however soon the run ends.
    """
    first, rate, moves = run.number("temperature"), run.number("cooling"), run.size("moves")
    levels = jnp.maximum(jnp.ceil(jnp.log(run.number("final_temperature") / first) / jnp.log(rate)), 1)
    level = (run.iteration // moves + jnp.floor(levels * jnp.arange(run.population) / run.population)) % levels
    return geometric(first, rate, level) / run.number("tick")
