"""`auto` against other algorithms on fronts, with the same time. The problems are generated.

    python scripts/front_rivals.py [ALGORITHM...]

The gain is how much larger auto's hypervolume is. A rival that finds no line counts as 100%.
"""

import argparse

import numpy as np
from against_sampling import gain

import hrcjax
from hrcjax.model.objectives import point

FRONTS = {"li-wang": "cycle_time,carbon", "ranganathan": "cycle_time,energy"}
TASKS = 100


def gains(recipe: str, number: int, seed: int, args: argparse.Namespace) -> list[float]:
    problem = hrcjax.generate(recipe, tasks=TASKS, seed=number)

    def front(algorithm: str) -> np.ndarray:
        result = hrcjax.solve(
            problem,
            algorithm=algorithm,
            objectives=FRONTS[recipe],
            time_limit=args.seconds,
            seed=seed,
            device=args.device,
        )
        return np.array([point(line, result.objectives) for line in result.solutions])

    ours = front("auto")
    return [gain(ours, front(rival)) for rival in args.rivals]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("rivals", nargs="*", default=["nsga2"], metavar="ALGORITHM")
    parser.add_argument("--problems", type=int, default=10, help="of each kind")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--seconds", type=float, default=3)
    parser.add_argument("--device", default="auto")
    args = parser.parse_args()
    print("| Kind | Rival | Gain | Range over seeds | Worst | auto wins, ties, loses |\n" + "|---" * 6 + "|")
    for recipe in FRONTS:
        table = [[gains(recipe, number, seed, args) for seed in range(args.seeds)] for number in range(args.problems)]
        for rival, own in zip(args.rivals, np.transpose(table, (2, 0, 1)), strict=True):
            spread = f"{own.mean(0).min():+.1f}% to {own.mean(0).max():+.1f}%"
            duels = f"{(own > 0).sum()}, {(own == 0).sum()}, {(own < 0).sum()}"
            print(
                f"| `{recipe}` | `{rival}` | {own.mean():+.1f}% | {spread} | {own.min():+.1f}% | {duels} |", flush=True
            )


if __name__ == "__main__":
    main()
