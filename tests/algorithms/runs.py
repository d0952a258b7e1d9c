"""A `Run` outside the driver, for testing the parts of an algorithm."""

import jax
import jax.numpy as jnp

from hrcjax.algorithms.interface import Run
from hrcjax.algorithms.parts.members import random_members, step_rng
from hrcjax.model.problem import Line, Mode, Problem, Resource, Task
from hrcjax.packing.pack import pack
from hrcjax.search.driver import first_archive, make_program
from hrcjax.search.options import check_options
from hrckernels.operators.permutations import keys_of

QUICK_COMPILING = {"xla_backend_optimization_level": 0, "xla_cpu_use_fusion_emitters": False}


def run_of(problem, algorithm, objectives="cycle_time", population=64, **settings):
    options = check_options(problem, algorithm=algorithm, objectives=objectives, set=settings)
    packed = pack(problem, options.objectives)
    program, inputs = make_program(packed, options, population, 1)
    tables, archive = jax.device_put((packed.tables, first_archive(packed, program.capacity)))
    settings = {**dict(program.static), **inputs.numbers}
    return Run(packed.spec, tables, population, settings, archive, jnp.int32(0), jnp.uint32(0))


def two_kinds(times, arcs=(), stations=2):
    """One team at a station. `times` holds each task's time for a human, who is crew 0, and for a robot, crew 1."""
    tasks = tuple(
        Task(str(k), (Mode(("human",), human), Mode(("robot",), robot)), tuple(str(a) for a, b in arcs if b == k))
        for k, (human, robot) in enumerate(times)
    )
    return Problem(Line(stations, work="single"), (Resource("human", "human"), Resource("robot", "robot")), tasks)


def copies_of(run, stations, crews):
    """A population of one line, which does the jobs in their own order at `stations`."""
    members, size = random_members(run, step_rng(run), run.population), len(run.tables.work)

    def tiled(row, length, fill=0):
        return jnp.tile(jnp.array([*row, *[fill] * (length - len(row))]), (run.population, 1))

    genomes = members.genomes._replace(keys=keys_of(tiled(range(size), size)), crews=tiled(crews, run.spec.slots))
    return members._replace(genomes=genomes, stations=tiled(stations, size, -1).astype(jnp.int16))


def distinct(rows, length):
    return {tuple(row[:length]) for row in rows.tolist()}
