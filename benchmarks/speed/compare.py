"""Time `hrcjax compare` on many archives, which are copies of a few real runs under different labels."""

import argparse
import math
import tempfile
from itertools import product
from pathlib import Path
from random import Random

import hrcjax
from benchmarks.console import count
from benchmarks.speed.timing import timed_python

ALGORITHMS, SEEDS = 5, 10


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--archives", type=count, default=10_000, help=f"rounded up to a multiple of {ALGORITHMS * SEEDS}"
    )
    parser.add_argument("--objectives", default="cycle_time")


def run(args: argparse.Namespace) -> None:
    problem, rng = hrcjax.generate("li-wang", tasks=50), Random(0)
    results = [
        hrcjax.solve(problem, algorithm="pso", iterations=20, population=64, seed=seed, objectives=args.objectives)
        for seed in range(SEEDS)
    ]
    design = list(product(range(math.ceil(args.archives / (ALGORITHMS * SEEDS))), range(ALGORITHMS), range(SEEDS)))
    with tempfile.TemporaryDirectory() as folder:
        for number, (instance, algorithm, seed) in enumerate(design):
            names = {"problem": f"p{instance}", "instance": f"p{instance}", "algorithm": f"a{algorithm}"}
            hrcjax.save(rng.choice(results), Path(folder, f"{number}.h5"), labels={**names, "seed": seed})
        seconds, _ = timed_python("-m", "hrcjax", "compare", folder)
    print(f"{len(design):,} archives compared in {seconds:.1f} s")
