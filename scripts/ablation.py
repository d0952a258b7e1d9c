"""What each of the beam's heuristics is worth: switch it off, and solve the same rows with the same work again.

    python scripts/ablation.py DATA SUITE.csv... [--every 7] [--only NAME,NAME]

A cell is the change, in per cent, of the first objective or, for a front, of the mean factor by which the known points
are missed. Above 0 the heuristic pays. Runs have one island and no time limit, so the figures repeat.
"""

import argparse
from collections import defaultdict
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import Any
from unittest.mock import patch

import jax
import jax.numpy as jnp
import numpy as np

import hrcjax
from benchmarks.suites import Case, cases_of
from hrcjax.algorithms.methods.auto import AUTO
from hrcjax.algorithms.parts import steering
from hrcjax.model.objectives import point
from hrckernels.beam import appraisal, policy, prices, priority_weights, remaining_work, selection, trail, window
from hrckernels.tables import Batch

# The values of the constants that switch each heuristic off.
OFF: dict[str, tuple[Any, dict[str, Any]]] = {
    **{
        name: (priority_weights, {"INITIAL": priority_weights.INITIAL._replace(**{name: 0.0})})
        for name in priority_weights.INITIAL._fields
        if name not in ("noise", "incumbent")
    },
    "learning": (priority_weights, {"LEARNING_RATE": 0.0}),
    "lead_cost": (policy, {"LEAD_COST": 0.0}),
    "close_fit": (policy, {"CLOSE_FIT_BONUS": 0.0}),
    "long_jobs": (remaining_work, {"LONG_JOBS": 0.0, "SCARCE_LONG_JOBS": 0.0}),
    "declining": (policy, {"DECLINING_FILLS": 1e-9}),
    "short_fills": (policy, {"SHORT_FILLS": 1e-9}),
    "polishing": (steering, {f"{kind}POLISHING": 0.0 for kind in ("", "SCARCE_", "QUICK_", "TOUR_")}),
    "quick_sweeps": (steering, {"QUICK_SHARE": 0.0}),
    "jitter": (steering, {"JITTER": 0.0, "QUICK_JITTER": 0.0}),
    "stock_price": (steering, {"STOCK_PRICES": (0.0, 0.0)}),
    "stock_saving": (steering, {"STOCK_SAVINGS": (0.0, 0.0)}),
    "crew_weights": (remaining_work, {"CREW_WEIGHT_DOUBLINGS": 0}),
    "levelling": (selection, {"LEVELLING": 0.0}),
    "peak_price": (appraisal, {"PEAK_PRICE": 0.0}),
    "window_weight": (window, {"POSITIONAL_WEIGHT": 0}),
    "trails": (trail, {"STRONGEST": 0}),
    "loyalty": (trail, {"LEAST_LOYALTY": 0, "MOST_LOYALTY": 0.0}),
    "prices": (
        prices,
        {
            "SHARE_POWER": 0.0,
            **{name: getattr(prices, name)._replace(least_trust=0.0, most_trust=0.0) for name in ("SCARCE", "PLENTY")},
        },
    ),
}


def step(run: hrcjax.Run, state: Any) -> tuple[Any, Batch]:
    """The switch is a traced number, so that all variants share one compiled program."""
    with ExitStack() as stack:
        for number, (module, constants) in enumerate(OFF.values()):
            is_off = run.number("off") == number
            for name, off in constants.items():
                value = jax.tree.map(lambda *pair, is_off=is_off: jnp.where(is_off, *pair), off, getattr(module, name))
                stack.enter_context(patch.object(module, name, value))
        return AUTO.step(run, state)


SWITCHABLE = replace(AUTO, name="switchable", step=step, parameters=(hrcjax.Parameter("off", -1.0),))


def excess(case: Case, problem: hrcjax.Problem, off: int, iterations: int, seed: int) -> tuple[float, int]:
    """Over the best known, in per cent; and the evaluations of one iteration."""
    run: Any = {"objectives": case.objectives, "iterations": iterations, "seed": seed, "islands": 1}
    result = hrcjax.solve(problem, algorithm=SWITCHABLE, set={"off": off}, **run)
    ours = np.array([point(line, result.objectives) for line in result.solutions] or [(np.inf,)])
    scale = np.abs(case.known).max(0) + 1e-9
    misses = [((ours - known) / scale).max(1).min() for known in case.known]
    return 100 * float(np.mean(misses)), result.evaluations // max(result.iterations, 1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("suites", type=Path, nargs="+")
    parser.add_argument("--every", type=int, default=1, help="every k-th row")
    parser.add_argument("--only", default=",".join(OFF), help="these heuristics")
    parser.add_argument("--evaluations", type=int, default=1_000_000, help="of each run, about")
    parser.add_argument("--seeds", type=int, nargs="+", default=[0])
    args = parser.parse_args()
    changes: dict[str, dict[str, list[float]]] = {name: defaultdict(list) for name in args.only.split(",")}
    for suite in args.suites:
        for case in list(cases_of(suite, args.data))[:: args.every]:
            problem = case.read()
            iterations = max(1, args.evaluations // max(excess(case, problem, -1, 1, 0)[1], 1))
            for seed in args.seeds:
                usual = excess(case, problem, -1, iterations, seed)[0]
                for name, row in changes.items():
                    row[suite.stem].append(excess(case, problem, list(OFF).index(name), iterations, seed)[0] - usual)
    print(f"| Without | {' | '.join(suite.stem for suite in args.suites)} | Worse | Better |")
    print("|---" * (3 + len(args.suites)) + "|")
    for name, row in changes.items():
        means, every = " | ".join(f"{np.mean(own):+.2f}" for own in row.values()), np.concatenate(list(row.values()))
        print(f"| `{name}` | {means} | {(every > 1e-9).sum()} | {(every < -1e-9).sum()} |")


if __name__ == "__main__":
    main()
