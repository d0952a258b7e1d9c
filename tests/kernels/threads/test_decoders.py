"""The decoders as GPU kernels, run by Pallas's interpreter: the CPU's lines, with every rule."""

from dataclasses import replace
from functools import partial
from pathlib import Path

import jax
import numpy as np
import pytest
from jax.extend.core import jaxprs_in_params

import hrcjax
from benchmarks.generated import cobot_line
from hrcjax.algorithms.interface import decode
from hrcjax.model.objectives import objectives_of
from hrcjax.packing.pack import pack
from hrcjax.search.runtime.compiler import compile_with
from hrckernels import rules
from hrckernels.decoding.consecutive import decode_consecutive
from hrckernels.decoding.linear import TURNS
from hrckernels.tables import Kernels
from tests.algorithms.runs import QUICK_COMPILING
from tests.kernels.decoding.test_decoders import random_genomes
from tests.kernels.threads.problems import WITH_EVERY_RULE

LINES = 45  # one warp, and part of another


def assert_same_lines(packed, work, *arguments):
    as_kernels = replace(packed.spec, gpu=True, kernels=Kernels(interpret=True))
    expected, found = (
        jax.device_get(compile_with(QUICK_COMPILING, jax.jit(partial(work, spec)).lower(*arguments))(*arguments))
        for spec in (packed.spec, as_kernels)
    )
    assert len(np.unique(expected.lines.placements, axis=0)) > LINES / 2 and (expected.violation == 0).any()
    np.testing.assert_equal(found, expected)


def packed_with(mix):
    problem = WITH_EVERY_RULE[mix]
    return pack(problem, objectives_of(problem))


def test_the_four_problems_have_every_rule_of_the_kernels():
    modules = {rule.__module__.rpartition(".")[2] for mix in WITH_EVERY_RULE for rule in packed_with(mix).spec.on}
    assert modules == {path.stem for path in Path(rules.__file__).parent.glob("[a-z]*.py")}


@pytest.mark.parametrize("mix", WITH_EVERY_RULE)
@pytest.mark.parametrize("decoder", ["linear", "priority"])
def test_with_every_rule(decoder, mix):
    packed = packed_with(mix)
    assert_same_lines(packed, partial(decode, decoder=decoder), packed.tables, random_genomes(packed, 0, LINES))


@pytest.mark.parametrize("decoder", ["consecutive", "priority"])
def test_with_jobs_that_are_held_back(decoder):
    packed = pack(hrcjax.generate("li", tasks=40), ["cycle_time"])
    genomes = random_genomes(packed, 0, LINES)
    genomes = genomes._replace(cuts=np.zeros_like(genomes.cuts), cycle=genomes.cycle // 8)
    earliest = np.random.default_rng(0).integers(-20, 2, genomes.keys.shape, np.int32).clip(0)

    def work(spec, tables, genomes, earliest):
        return decode(spec, tables, genomes, decoder, earliest=earliest)

    assert_same_lines(packed, work, packed.tables, genomes, earliest)


def test_cutting_an_order_into_stations():
    packed = pack(hrcjax.generate("li-wang", tasks=20, stations=5), ["cycle_time", "carbon"])
    genomes, jobs = random_genomes(packed, 0, LINES), len(packed.tables.work)
    order, crews = np.tile(np.arange(jobs, dtype=np.int32), (LINES, 1)), np.argsort(genomes.keys[:, :5]).astype("i4")
    crews = np.pad(crews, ((0, 0), (0, packed.spec.slots - 5)))
    assert_same_lines(packed, decode_consecutive, packed.tables, order, crews, genomes.cycle // 4)


def kernel_shapes(tasks):
    """For each kernel of the linear decoder: its equations, and the most turns of a counted loop in an open one."""

    def measured(jaxpr, in_open_loop):
        size, turns = len(jaxpr.eqns), 0
        for equation in jaxpr.eqns:
            name = equation.primitive.name
            turns = max(turns, equation.params["length"] if name == "scan" and in_open_loop else 0)
            for inner in jaxprs_in_params(equation.params):
                own_size, own_turns = measured(inner, in_open_loop or name == "while")
                size, turns = size + own_size, max(turns, own_turns)
        return size, turns

    packed = pack(cobot_line(tasks, tasks // 4), ["cycle_time"], gpu=True)
    traced = jax.make_jaxpr(partial(decode, packed.spec, decoder="linear"))(
        packed.tables, random_genomes(packed, 0, 64)
    )
    return [measured(each.params["jaxpr"], False) for each in traced.eqns if each.primitive.name == "pallas_call"]


def test_neither_the_code_nor_the_work_of_a_turn_grows_with_the_tasks():
    small = kernel_shapes(100)
    assert small == kernel_shapes(400) and [turns for _, turns in small] == [0, TURNS]
