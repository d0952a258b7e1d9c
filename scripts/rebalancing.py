"""Rebalancing at a plant's size: 200 tasks, four variants, today's stations, and 15 moves allowed.

    python scripts/rebalancing.py [--program "python other.py"]      it takes the command line of `hrcjax solve`

Today's line was laid out for another mix and other times, so its loads are uneven. The program gets ten times the time.
"""

import argparse
import json
import math
import shlex
import subprocess
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np

import hrcjax
from hrcjax.model.problem import Line, Mode, Problem, Resource, Variant
from hrcjax.model.today import todays_line

TASKS, STATIONS, MOVES = 200, 20, 15
VARIANTS = (Variant("base", 400), Variant("comfort", 300), Variant("sport", 200), Variant("cargo", 100))
STEP = 10  # times are multiples of this, so that their means are whole
VARYING, LACKING = 0.5, 0.15  # the share of tasks whose time differs by variant, and of their variants that skip them
COBOT_TASKS = 0.4
PROGRAM_TIME = 10  # times auto's
KINDS = {
    "By hand": Line(STATIONS, work="single", max_moves=MOVES),
    "By hand, with drift": Line(STATIONS, work="single", max_moves=MOVES, drift=10 * STEP),
    "With five cobots": Line(STATIONS, max_moves=MOVES),
    "With five cobots and drift": Line(STATIONS, max_moves=MOVES, drift=10 * STEP),
}


def plant_line(line: Line, seed: int) -> Problem:
    rng, graph = np.random.default_rng(seed), hrcjax.generate("li", tasks=TASKS, seed=seed)
    usual = rng.integers(3, 30, TASKS)
    then = (usual * rng.uniform(0.6, 1.4, TASKS))[graph.precedence_order]
    today = dict(zip(graph.precedence_order, (np.cumsum(then) - then / 2) * STATIONS // then.sum() + 1, strict=True))
    tasks = []
    for index, task in enumerate(graph.tasks):
        factors = np.ones(len(VARIANTS))
        if rng.random() < VARYING:
            factors[1:] = rng.uniform(0.7, 1.6, len(factors) - 1) * (rng.random(len(factors) - 1) > LACKING)
        teams: dict[tuple[str, ...], float] = {("human",): 1}
        if rng.random() < COBOT_TASKS and line.work == "parallel":
            teams |= {("robot",): 2, ("human", "robot"): 0.7}
        modes = (Mode(team, times=_times(usual[index] * pace * factors)) for team, pace in teams.items())
        tasks.append(replace(task, modes=tuple(modes), today=int(today[index])))
    resources = Resource("human", "human"), Resource("robot", "robot", STATIONS // 4)
    return Problem(line, resources[: 1 + (line.work == "parallel")], tuple(tasks), variants=VARIANTS)


def _times(steps: np.ndarray) -> dict[str, float]:
    return {variant.name: STEP * math.ceil(each) for variant, each in zip(VARIANTS, steps, strict=True)}


def cycle_time_of(program: str, problem: Problem, seconds: float) -> str:
    with tempfile.TemporaryDirectory() as scratch:
        hrcjax.write(problem, path := Path(scratch, "line.json"))
        flags = ["--objectives", "cycle_time", "--time-limit", str(seconds), "--json"]
        run = subprocess.run([*shlex.split(program), "solve", str(path), *flags], stdout=subprocess.PIPE)
    lines = json.loads(run.stdout)["solutions"]
    return f"{lines[0]['cycle_time']:g}" if lines else "no line"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--program")
    parser.add_argument("--seeds", type=int, default=1, help="each gives another line of each kind")
    parser.add_argument("--seconds", type=float, default=10)
    args = parser.parse_args()
    print("| Line | Today | `auto` | Lower bound | Program |\n|---|---|---|---|---|")
    for number, (kind, line) in enumerate([*KINDS.items()] * args.seeds):
        problem = plant_line(line, number)
        result = hrcjax.solve(problem, objectives="cycle_time", time_limit=args.seconds)
        theirs = cycle_time_of(args.program, problem, PROGRAM_TIME * args.seconds) if args.program else "not run"
        ours = todays_line(problem).cycle_time, result.solutions[0].cycle_time, result.lower_bound
        print(f"| {kind} | {' | '.join(f'{each:g}' for each in ours)} | {theirs} |", flush=True)


if __name__ == "__main__":
    main()
