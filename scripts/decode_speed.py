"""The swarms' decoder: against the same decoder in C, against the papers' decoder, and as the line grows.

    python scripts/decode_speed.py [--device gpu]      needs a C compiler, as `cc`

JAX has one device and C one thread. Every time is the least of several rounds, taken in turn.
"""

import argparse
import ctypes
import math
import subprocess
import tempfile
import timeit
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path

import jax
import numpy as np

import hrcjax
from hrcjax.algorithms.interface import decode
from hrcjax.model.problem import Mode, Problem
from hrcjax.packing.pack import Packed, pack
from hrcjax.search.runtime.compiled import compile_with, compiler_options
from hrcjax.search.runtime.devices import choose_devices
from hrckernels.decoding.genome import Genome
from hrckernels.decoding.job_list import LOOKAHEAD
from hrckernels.decoding.linear import TURNS
from hrckernels.tables import Batch

ROUNDS = 9
LINES = 1024
SLACK = 1.05  # of the trial cycle time over the mean load, as late in a search
TOGETHER = 0.7  # of the human's time
SWARMS = ("pso", "aoa", "nsga2", "aco")


def cobot_line(tasks: int, stations: int, seed: int = 0) -> Problem:
    """As in the public cobot sets: a human, a cobot in twice the time, or both together in less."""
    problem = hrcjax.generate("nourmohammadi", tasks=tasks, stations=stations, seed=seed, set={"joint_share": 0})
    together = (Mode(("human", "robot"), math.ceil(TOGETHER * task.modes[0].duration)) for task in problem.tasks)
    modes = (replace(task, modes=(*task.modes, mode)) for task, mode in zip(problem.tasks, together, strict=True))
    return hrcjax.read(replace(problem, tasks=tuple(modes)), robots=max(stations // 4, 1))


def genomes_of(problem: Problem, device: jax.Device) -> tuple[Packed, Genome]:
    packed = pack(problem, ["cycle_time"], gpu=device.platform != "cpu")
    by_hand = sum(task.modes[0].duration for task in problem.tasks) / problem.most_stations
    cycle = np.full(LINES, packed.units.time.up(round(SLACK * by_hand)), np.int32)
    return packed, jax.device_get(hrcjax.Evaluator(problem).random_genomes(LINES))._replace(cycle=cycle)


def in_jax(packed: Packed, genomes: Genome, decoder: str, device: jax.Device) -> Callable[[], Batch]:
    inputs = jax.device_put((packed.tables, genomes), device)
    lowered = jax.jit(partial(decode, packed.spec, decoder=decoder)).lower(*inputs)
    compiled = compile_with(compiler_options([device]), lowered)
    return lambda: jax.block_until_ready(compiled(*inputs))


def in_c(packed: Packed, genomes: Genome, library: ctypes.CDLL) -> Callable[[], np.ndarray]:
    tables, arcs = packed.tables, packed.tables.arcs
    counts = len(tables.work), tables.jobs, tables.stations, packed.spec.slots, tables.crews, arcs.number
    sizes = np.array([*counts, arcs.pairs.shape[1], arcs.waits.shape[1], tables.stock[0], LOOKAHEAD, TURNS], np.int32)
    placements, cycles = np.zeros(genomes.keys.shape, np.int32), np.zeros(LINES, np.int32)
    given = sizes, tables.duration, arcs.pairs, arcs.waits, tables.crew_use, genomes.keys, genomes.crews, genomes.cycle
    arrays = [np.asarray(array).ctypes for array in (*given, placements, cycles)]

    def run() -> np.ndarray:
        library.decode(LINES, *arrays)
        return placements[:, : tables.jobs]

    return run


def microseconds(work: Mapping[str, Callable[[], object]]) -> dict[str, float]:
    """For each line."""
    seconds = np.min([[timeit.timeit(run, number=1) for run in work.values()] for _ in range(ROUNDS)], axis=0)
    return dict(zip(work, 1e6 * seconds / LINES, strict=True))


def against_c(library: ctypes.CDLL, device: jax.Device) -> None:
    print("| Tasks | C, µs a line | Decoder | " + " | ".join(SWARMS) + " |\n" + "|---" * (3 + len(SWARMS)) + "|")
    for tasks in (100, 1000):
        problem = cobot_line(tasks, tasks // 4)
        packed, genomes = genomes_of(problem, device)
        ours, theirs = in_jax(packed, genomes, "linear", device), in_c(packed, genomes, library)
        np.testing.assert_equal(np.asarray(ours().lines.placements)[:, :tasks], theirs())
        times = microseconds({"C": theirs, "decoder": ours})
        for name in SWARMS:
            run = partial(hrcjax.solve, problem, algorithm=name, population=LINES, islands=1, device=device.platform)
            results = (run(time_limit=0.5) for _ in range(3))
            times[name] = min(1e6 * result.seconds / result.evaluations for result in results)
        c = times.pop("C")
        print(
            f"| {tasks:,} | {c:.1f} | " + " | ".join(f"{time:.1f} ({c / time:.2f})" for time in times.values()) + " |"
        )


def against_priority(device: jax.Device) -> None:
    kinds = {
        "Cobots, 4 tasks a station": cobot_line(100, 25),
        "Cobots, 50 tasks a station": cobot_line(100, 2),
        "U line with a budget": hrcjax.generate("li", tasks=100),
        "Tools and alternatives": hrcjax.generate("maruf", tasks=100),
        "Changeovers": hrcjax.generate("ranganathan", tasks=100),
    }
    print("\n| 100 tasks | `linear`, µs a line | `priority` | Gain |\n|---|---|---|---|")
    for kind, problem in kinds.items():
        inputs = genomes_of(problem, device)
        new, old = microseconds({name: in_jax(*inputs, name, device) for name in ("linear", "priority")}).values()
        print(f"| {kind} | {new:.1f} | {old:.1f} | {old / new:.1f} times |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--device", default="auto")
    [device] = choose_devices(parser.parse_args().device, 1)
    with tempfile.TemporaryDirectory() as scratch:
        built, source = Path(scratch, "yardstick.so"), Path(__file__).with_name("decode_yardstick.c")
        subprocess.run(["cc", "-O3", "-march=native", "-shared", "-fPIC", "-o", built, source], check=True)
        library = ctypes.CDLL(str(built))
    against_c(library, device)
    against_priority(device)


if __name__ == "__main__":
    main()
