"""Prove small problems with HiGHS, and show each algorithm's gap to the optimum.

It takes every file of the folder DATA, or the shipped examples. It fails if an algorithm beats a proof.
"""

import argparse
import sys
from pathlib import Path
from statistics import mean

import hrcjax
from benchmarks.console import count, positive, print_table
from benchmarks.points import covers, points_of
from hrcjax.algorithms.registry import NAMES
from hrcjax.formats.examples import example_names


def run(args: argparse.Namespace) -> None:
    sources = sorted(path for path in args.data.iterdir() if path.is_file()) if args.data else example_names()
    flags = {name: getattr(args, name) for name in ("stations", "cycle_time", "layout", "budget")}
    proofs = []
    for source in sources:
        try:
            problem = hrcjax.read(source, **flags)
            result = hrcjax.solve_exact(
                problem, solver="highs", time_limit=args.proof_limit, objectives=args.objectives, heuristic=False
            )
        except hrcjax.InputError as error:
            print(f"{source}: left out. {error}", file=sys.stderr)
            continue
        print(f"{source}: {result.status}", file=sys.stderr)
        if result.status == "optimal":
            proofs.append(result)
    if not proofs:
        sys.exit("No problem was proven.")

    print(f"{len(proofs)} of {len(sources)} problems proven; {args.seeds} runs of {args.time_limit:g} s on each.\n")
    header = "Algorithm", "Runs with a line", "Proven points found", "Mean gap", "Worst gap"
    print_table(header, (_row(algorithm, proofs, args) for algorithm in args.algorithms))


def _row(algorithm: str, proofs: list[hrcjax.Result], args: argparse.Namespace) -> list[str]:
    settings = {"algorithm": algorithm, "time_limit": args.time_limit, "objectives": args.objectives}
    runs = [(each, hrcjax.solve(each.problem, seed=seed, **settings)) for each in proofs for seed in range(args.seeds)]
    gaps = [_gap(proof, run) for proof, run in runs if run.solutions]
    found = mean(_share_found(proof, run) for proof, run in runs)
    shown = [f"{mean(gaps):.2%}", f"{max(gaps):.2%}"] if gaps else ["", ""]
    return [f"`{algorithm}`", f"{len(gaps)} of {len(runs)}", f"{found:.1%}", *shown]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("data", type=Path, nargs="?", metavar="DATA", help="a folder of small problems")
    parser.add_argument("--algorithms", nargs="+", choices=NAMES, default=NAMES, metavar="ALGORITHM")
    parser.add_argument("--objectives", help="the gap is that of the first")
    parser.add_argument("--seeds", type=count, default=3)
    parser.add_argument("--time-limit", type=positive, default=0.5, help="seconds for each heuristic run")
    parser.add_argument("--proof-limit", type=positive, default=120, help="seconds for each proof")
    for flag, kind in (("--stations", int), ("--cycle-time", float), ("--layout", str), ("--budget", float)):
        parser.add_argument(flag, type=kind)


def _gap(proof: hrcjax.Result, run: hrcjax.Result) -> float:
    """The relative excess of the first objective; the absolute one where the optimum is 0."""
    optimum, value = (points_of(result)[0][0] for result in (proof, run))
    return (value - optimum) / (optimum or 1)


def _share_found(proof: hrcjax.Result, run: hrcjax.Result) -> float:
    proven, found = set(points_of(proof)), set(points_of(run))
    for values in found:
        if not covers(proven, values, tolerance=0):
            sys.exit(f"{run.algorithm} beats the proof on {proof.problem.name} with {values}, so the proof is wrong.")
    return len(proven & found) / len(proven)
