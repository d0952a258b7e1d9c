"""Measure evaluations per second and quality over time on any device, as a Markdown table that you can send to us.

The problems are generated, so nothing is downloaded, and the table holds none of your data. Each method runs with the
device's default population. The last columns give the best value of each objective at that time; lower is better.
"""

import argparse
from collections.abc import Iterator, Sequence

import hrcjax
from benchmarks.console import count, positive, print_table
from benchmarks.generated import FRONTS, cobot_line
from benchmarks.speed.engine import TASKS_PER_STATION
from hrcjax.model.result import Progress
from hrcjax.search.runtime.devices import choose_devices
from hrcjax.search.runtime.diagnosis import describe_devices, describe_software

ALGORITHMS = ("auto", "pso", "aco", "aoa", "nsga2")
FRONT_RECIPE = "ranganathan"  # nsga2 also solves this one, for two objectives
SHARES_OF_TIME = (0.1, 0.3, 1)


def best_at(history: Sequence[Progress], seconds: float) -> str:
    known = [each.best for each in history if each.seconds <= seconds and each.best]
    return ", ".join(f"{value:g}" for value in known[-1]) if known else "no line"


def row(problem: hrcjax.Problem, algorithm: str, objectives: str, args: argparse.Namespace) -> list[object]:
    result = hrcjax.solve(
        problem,
        algorithm=algorithm,
        objectives=objectives,
        time_limit=args.seconds,
        device=args.device,
        islands=args.islands,
        set={"prove": False} if algorithm == "auto" else None,  # the provers run on the CPU
    )
    # A run ends a little after its limit, or earlier at a proof.
    moments = [share * args.seconds if share < 1 else result.seconds for share in SHARES_OF_TIME]
    return [
        f"`{algorithm}`",
        len(problem.tasks),
        objectives,
        f"{result.settings['islands']} x {result.settings['population']:,}",
        f"{result.compile_seconds:.1f}",
        f"{result.seconds:.1f}",
        f"{result.evaluations / result.seconds:,.0f}" if result.seconds else "-",
        *(best_at(result.history, moment) for moment in moments),
    ]


def rows(args: argparse.Namespace) -> Iterator[list[object]]:
    for tasks in args.tasks:
        problem = cobot_line(tasks, max(tasks // TASKS_PER_STATION, 2))
        yield from (row(problem, name, "cycle_time", args) for name in args.algorithms)
        if "nsga2" in args.algorithms:
            yield row(hrcjax.generate(FRONT_RECIPE, tasks=tasks), "nsga2", FRONTS[FRONT_RECIPE], args)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--algorithms", nargs="+", default=ALGORITHMS, metavar="ALGORITHM")
    parser.add_argument("--tasks", type=count, nargs="+", default=[100, 1000])
    parser.add_argument("--seconds", type=positive, default=10, help="of search, in each run")
    parser.add_argument("--device", choices=("auto", "gpu", "cpu"), default="auto")
    parser.add_argument("--islands", type=count)


def run(args: argparse.Namespace) -> None:
    devices = choose_devices(args.device, args.islands)
    print(*(f"- {line}" for line in (describe_software(), *describe_devices(devices))), sep="\n", end="\n\n")
    sizes = "Algorithm", "Tasks", "Objectives", "Islands x population"
    moments = (f"Best at {share * args.seconds:g} s" for share in SHARES_OF_TIME)
    print_table((*sizes, "Start-up s", "Search s", "Evaluations per s", *moments), rows(args))
