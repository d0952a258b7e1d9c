"""Whole searches in their GPU form, with the kernels run by Pallas's interpreter: the lines of the CPU's search."""

from dataclasses import replace

import jax
import numpy as np
import pytest
from jax.sharding import Mesh

from benchmarks.generated import cobot_line
from hrcjax.packing.pack import pack
from hrcjax.search.driver import first_archive, make_program
from hrcjax.search.loop import ISLANDS
from hrcjax.search.options import check_options
from hrcjax.search.runtime.compiler import compile_with
from hrckernels.tables import Kernels
from tests.algorithms.runs import QUICK_COMPILING


@pytest.mark.parametrize(
    ("tasks", "stations", "name", "settings", "window"),
    [(70, 3, "auto", {}, 64), (70, 2, "auto", {}, 0), (20, 4, "aco", {"published": True}, None)],
    ids=["window", "all jobs", "ants"],
)
def test_two_islands_take_the_same_steps(tasks, stations, name, settings, window):
    problem = cobot_line(tasks, stations)
    options = check_options(problem, algorithm=name, objectives="cycle_time", set=settings)
    packed, mesh = pack(problem, options.objectives), Mesh(np.array(jax.devices("cpu")[:2]), (ISLANDS,))
    program, inputs = make_program(packed, options, 40, islands=2)
    assert dict(program.static).get("window") == window
    start = jax.jit(program.begin(mesh))(inputs, first_archive(packed, program.capacity))

    def archive_after(steps, spec):
        lowered = jax.jit(replace(program, spec=spec).advance(mesh)).lower(inputs, start, np.int32(steps))
        return jax.device_get(compile_with(QUICK_COMPILING, lowered)(inputs, start, np.int32(steps))[0].archive)

    expected = archive_after(40, packed.spec)
    assert expected.filled.all()
    np.testing.assert_equal(
        archive_after(40, replace(packed.spec, gpu=True, kernels=Kernels(interpret=True))), expected
    )
