"""How the beam fills a station: each fill follows its own mix of priority rules."""

import jax.numpy as jnp
from jax import Array
from jax.tree_util import Partial

from hrckernels.arrays import hashed, largest, least, take, to_uniform
from hrckernels.beam.priority_weights import PriorityWeights
from hrckernels.beam.remaining_work import lane_shares
from hrckernels.beam.trial import Sizes, Trial
from hrckernels.fill import Choose
from hrckernels.step import Candidates, Offer, StationState
from hrckernels.tables import LANE_BITS, Spec, Tables

# A key is a score in -2..2 as an integer, above the candidate and the lane, so that one max is the argmax.
# A job with a negative key is not placed, unless it is forced.
_SCALE, _ORDINARY, _SKIPPED, _FORCED = 1 << 26, 1 << 29, -(1 << 28), 1 << 30
_TOP_SCORE = 2

# Independent streams of random numbers: five of a fill, and three of each job in it, with room for each lane.
_SKIPPING, _REQUIRED, _EARLY, _MERGING, _DUE = range(5)
_LANE_NOISE, _SKIPS, _TAKEN_EARLY = (stream << LANE_BITS for stream in range(3))

LONG_WAIT = 3.5  # mean jobs, or a whole cycle if that is shorter: a wait of this length costs the full weight
LONG_GAP = 0.4  # the same in serial work, where a wait is time between jobs, and no other operator works meanwhile
LEAD_COST = 0.6  # of an operator's lead over the others, against a wait of that length; the others will wait later
CLOSE_FIT = 0.003  # of the cycle: a job that leaves less idle is preferred, which matters on tight lines
CLOSE_FIT_BONUS = 1.0  # for an exact fit, against a whole cycle of idle time
SKIPPING_FILLS = 0.5  # where skipping pays: the share of fills that leave out random jobs, and their highest chance
RARELY = 0.15  # a factor on that share, where skipping seldom pays
REQUIRED_FIRST = 0.6  # the share that does required jobs first, where the order matters; else all do
# Where jobs are due at certain stations: the shares of fills that take no job early, and any job. The rest take a few.
NEVER_EARLY, ALWAYS_EARLY = 0.2, 0.15
MERGING_FILLS = 0.1  # the share that treats the next station's jobs as due too, which merges the two stations
DUE_FIRST = 0.5  # the share that takes jobs early only after those that are due


def random_policy(
    spec: Spec,
    tables: Tables,
    sizes: Sizes,
    trial: Trial,
    weights: PriorityWeights,
    candidates: Candidates,
    gains: list[Array],
    due: Array | None,
    room: Array,
    seed: Array,
) -> Choose:
    """The function that picks each fill's next job, by its `weights [groups, fills, 1]`, within `room [groups]`.

    `gains` has each candidate's worth in stations for each lane, and `due` in how many stations it is best done. Both
    are `[groups, 1, candidates]`.
    """
    size, humans = candidates.jobs.shape[2], spec.leading_clocks
    of_fill = hashed(seed, jnp.arange(weights.noise.size).reshape(weights.noise.shape))
    of_job = hashed(of_fill + jnp.arange(size, dtype=jnp.uint32))
    per_tick = 1 / jnp.maximum(trial.cycle, 1).astype(jnp.float32)
    lane_bits = (len(spec.lanes) - 1).bit_length()
    index_mask = (1 << ((size - 1).bit_length() + lane_bits)) - 1

    def points(score: Array) -> Array:
        return (score * _SCALE).astype(jnp.int32) & ~index_mask

    ahead = tables.weight_after.max(0) if spec.u_line else take(tables.weight_after, trial.backward.astype(jnp.int32))
    common = weights.noise * to_uniform(of_job) + weights.positional_weight * take(ahead, candidates.jobs)
    unwanted: Array | bool = False
    if due is not None:
        early = due > (_draw(of_fill, _MERGING) < MERGING_FILLS)
        early_chance = (jnp.maximum(_draw(of_fill, _EARLY) - NEVER_EARLY, 0) / (1 - NEVER_EARLY - ALWAYS_EARLY)) ** 2
        unwanted = early & (_draw(of_job, _TAKEN_EARLY) >= early_chance)
        common -= early & (_draw(of_fill, _DUE) < DUE_FIRST)
    skipping = SKIPPING_FILLS * (RARELY if spec.traits.skipping_is_rare else 1)
    skip_chance = SKIPPING_FILLS * jnp.maximum(_draw(of_fill, _SKIPPING) - (1 - skipping), 0) / skipping
    longest, keys = tables.work.max() * per_tick + 1e-9, []
    for lane, (gain, share) in enumerate(zip(gains, lane_shares(spec), strict=True)):
        speed = jnp.clip(gain / (candidates.duration[lane] * per_tick * share + 1e-9), -_TOP_SCORE, _TOP_SCORE)
        score = common + weights.task_time * jnp.clip(gain / longest, 0, _TOP_SCORE) + weights.speed * speed
        if lane:
            score += weights.pair_lane if len(spec.lanes[lane]) == 2 else weights.single_lane
            score += weights.lane_noise * (_draw(of_job, _LANE_NOISE + lane) - 0.5)
        skipped = _draw(of_job, _SKIPS + lane) < skip_chance
        base = jnp.where(skipped & spec.traits.skipping_pays | unwanted, _SKIPPED, _ORDINARY)
        keys.append(base + points(score) | jnp.arange(size) << lane_bits | lane)

    limit = room[:, None, None]
    goes_first = _draw(of_fill, _REQUIRED) < (REQUIRED_FIRST if spec.order_matters else 1)
    per_wait = jnp.maximum(per_tick, tables.jobs / ((LONG_WAIT if spec.parallel else LONG_GAP) * tables.work.sum() + 1))
    wait_cost, gap_cost = weights.waiting * per_wait, weights.idle_time * per_tick
    shortest = least(duration.min(-1, keepdims=True) for duration in candidates.duration)

    def choose(own: tuple, station: StationState, offers: list[Offer], required: Array | None) -> tuple[Array, ...]:
        keys, weights, limit, goes_first, wait_cost, gap_cost, shortest = own
        words = []
        for clocks, offer, key in zip(spec.lanes, offers, keys, strict=True):
            waste = jnp.float32(0)
            if spec.order_matters:  # a robot's waiting counts half
                waste += wait_cost * sum((offer.start - station.clocks[c][..., None]) >> (c >= humans) for c in clocks)
            if spec.parallel:
                lead = largest(station.clocks[c] for c in clocks) - least(station.clocks)
                waste += LEAD_COST * jnp.minimum(wait_cost * lead[..., None], weights.waiting)
            if clocks[0] < humans:
                gap = limit - offer.end
                waste += gap_cost * jnp.where(gap < shortest, gap, 0)
                if not (spec.parallel or sizes.stocked):  # then idle time is all that a line can waste
                    waste -= CLOSE_FIT_BONUS * weights.idle_time * jnp.maximum(1 - gap / (1 + CLOSE_FIT * limit), 0)
            word = key - points(jnp.minimum(waste, _TOP_SCORE))
            if required is not None:
                word += (required & (goes_first | (key < 0))) * _FORCED
            words.append(jnp.where(offer.possible & (offer.end <= limit), word, -1))
        best = largest(words).max(-1)
        index = jnp.maximum(best, 0) & index_mask
        return index >> lane_bits, index & ((1 << lane_bits) - 1), best >= 0

    return Partial(choose, (keys, weights, limit, goes_first, wait_cost, gap_cost, shortest))


def _draw(bits: Array, stream: int) -> Array:
    """Another number in [0, 1) from hashed bits. It costs only one multiplication."""
    return to_uniform(bits * jnp.uint32((0x9E3779B1 * (2 * stream + 1) ** 3) & 0xFFFFFFFF))
