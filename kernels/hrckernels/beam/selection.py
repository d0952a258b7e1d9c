"""Choosing the partial lines that stay in the beam."""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array, lax

from hrckernels.arrays import hashed, take, take_rows
from hrckernels.beam.trial import Sizes
from hrckernels.interfaces import ScoreHint
from hrckernels.tables import Spec

STRATA = 256  # slots of a hash table; far more than the levels of stock that a beam holds
LEVELLING = 0.95  # not all, so that a hopeless stratum still loses
FEW_CREWS = 8  # 70 strata at most; without them, the beam keeps its first good order of the crews


class Merit(NamedTuple):
    score: Array  # lower is better; inf is a dead end
    identity: Array  # a hash of all that the line's future depends on
    stratum: Array  # a hash of the stock left, and of what was spent


def is_stratified(spec: Spec, sizes: Sizes) -> bool:
    """Whether lines fall into a few strata. Where many crews are scarce, nearly each line has a stock of its own."""
    few_stocks = sizes.remembered and sizes.crews <= FEW_CREWS if sizes.scarce else sizes.stocked
    by_rule = any(issubclass(rule, ScoreHint) and rule.stratifies for rule in spec.on)
    return bool(few_stocks) or len(spec.objectives) > 1 or by_rule


def select(merit: Merit, count: int, level: bool) -> tuple[Array, Merit]:
    """The rows of the best `count` distinct lines, best first, and their merit.

    Scores compare well only between lines with the same stock left. With `level`, most of each stratum's best score
    is subtracted from its members' scores. So the beam keeps lines at each level, even if a price is wrong.
    """
    size = len(merit.score)
    slots, mask = 4 << (size - 1).bit_length(), (1 << (size - 1).bit_length()) - 1
    slot, row = (hashed(merit.identity) & (slots - 1)).astype(jnp.int32), jnp.arange(size)
    keys = lax.bitcast_convert_type(jnp.maximum(merit.score, 0), jnp.int32) & ~mask | row
    table = jnp.full(slots, jnp.iinfo(jnp.int32).max).at[slot].min(keys, mode="promise_in_bounds")
    winner = take(table, slot) & mask
    score = jnp.where((winner != row) & (take(merit.identity, winner) == merit.identity), jnp.inf, merit.score)
    ranked = score
    if level:
        stratum = (hashed(merit.stratum) % STRATA).astype(jnp.int32)
        floor = jnp.full(STRATA, 1e9, jnp.float32).at[stratum].min(score, mode="promise_in_bounds")
        ranked = score - LEVELLING * take(floor, stratum)
    # XLA sorts everything instead if the rows that top_k returns are sliced again.
    best = lax.top_k(-ranked, count)[1]
    return best, take_rows(merit._replace(score=score), best)
