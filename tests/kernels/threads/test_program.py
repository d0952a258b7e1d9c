"""Small programs as kernels, run by Pallas's interpreter, against plain Python or XLA."""

from dataclasses import replace
from functools import partial

import jax
import jax.numpy as jnp
import numpy as np
import pytest
from jax import lax

from hrckernels.arrays import take
from hrckernels.loops import counted, per_member, put
from hrckernels.tables import Kernels, Spec

PLAIN = Spec(("cycle_time",), ((0,),), gpu=True)
INTERPRETED = replace(PLAIN, kernels=Kernels(interpret=True))
MEMBERS = 37  # one warp, and part of another
ROWS = np.random.default_rng(0).integers(1, 100, (MEMBERS, 19), np.int32)


def as_kernel(work, rows):
    """`work` takes one row."""
    for_one = lambda spec, rows: jax.tree.map(lambda each: each[None], work(rows[0]))  # noqa: E731
    return jax.jit(lambda rows: per_member(INTERPRETED, for_one, (rows,), rows.shape[:1]))(rows)


def written(row, at, value):
    return put(False, row, at, value)


def old_value_outlives_a_write(row):
    first = written(row, row[0] % 19, -1)
    doubled = 2 * first
    return written(first, row[1] % 19, -2), doubled, first


def buffers_swap_and_shift(row):
    return counted(lambda pair: (jnp.roll(pair[1], 1), pair[0] + pair[1]), (row, row % 7), 5)


def a_row_is_permuted_by_itself(row):
    return counted(lambda row: take(row, row % 19) + 1, row, 3)


def a_loop_keeps_its_fixed_values(row):
    fixed = written(row, jnp.int32(3), 0)
    return counted(lambda total: total + written(fixed, total[0] % 19, 1000) + fixed, fixed, 4)


def nested_loops_end_at_different_turns(row):
    def halve_one(state):
        at, row = state
        halved = lax.while_loop(lambda row: row[at] > 5, lambda row: written(row, at, row[at] // 2), row)
        return at + 1, halved

    return lax.while_loop(lambda state: state[0] < row[0] % 19, halve_one, (jnp.int32(0), row))


def a_scan_reads_and_writes_rows(row):
    table = row[:, None] * jnp.arange(11)
    return lax.scan(lambda total, each: (total + each, total - each.max()), row[:11], table, reverse=True)


def indices_out_of_range_stay_in_the_row(row):
    at = 3 * row[0] - 150
    return written(row, at, 0), row.at[at].get(mode="clip"), lax.dynamic_slice_in_dim(row, at, 12)


def edge_cases_of_arithmetic(row):
    bits, distance = row.astype(jnp.uint32) * 77_777_777, (row - 30).astype(jnp.uint32)
    shifts = bits << distance, bits >> distance, -row >> row
    return *shifts, lax.div(row, row % 3), lax.rem(row, row % 3), lax.population_count(bits), (row / 7).min()


@pytest.mark.parametrize(
    "work",
    [
        old_value_outlives_a_write,
        buffers_swap_and_shift,
        a_row_is_permuted_by_itself,
        a_loop_keeps_its_fixed_values,
        nested_loops_end_at_different_turns,
        a_scan_reads_and_writes_rows,
        indices_out_of_range_stay_in_the_row,
        edge_cases_of_arithmetic,
    ],
)
def test_a_thread_computes_what_xla_does(work):
    expected = jax.jit(partial(lax.map, work))(ROWS)
    np.testing.assert_equal(jax.device_get(as_kernel(work, ROWS)), jax.device_get(expected))


def test_members_on_two_axes_share_an_array_of_length_one():
    of_group, of_member = ROWS[:5, None].transpose(2, 0, 1), ROWS[:5, :7]

    def work(spec, of_group, of_member):
        return of_group * of_member

    found = per_member(INTERPRETED, work, (jnp.array(of_group), jnp.array(of_member)), (5, 7), -2, result_axes=1)
    np.testing.assert_equal(np.asarray(found), of_group * of_member)


def test_an_array_without_the_members_is_refused():
    with pytest.raises(ValueError, match="does not have the members"):
        per_member(INTERPRETED, lambda spec, rows: rows, (jnp.array(ROWS),), (MEMBERS,), axes=1)


def test_an_unknown_operation_is_named():
    with pytest.raises(NotImplementedError, match="sort"):
        as_kernel(jnp.sort, ROWS)
