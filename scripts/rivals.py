"""`auto` against other algorithms with the same time, or against another program with ten times the time.

    python scripts/rivals.py [ALGORITHM...]                            each paper's kind of line, at 100 tasks
    python scripts/rivals.py --data DATA --suites SUITE.csv... --files 5   evenly spaced rows of suites
    python scripts/rivals.py --program "python other.py"               it takes the command line of `hrcjax solve`

The table gives auto's mean gain over each rival: how much shorter its cycle time is or, for a front, how much larger
its hypervolume. A rival that finds no line counts as 100%.
"""

import argparse
import json
import shlex
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from against_sampling import KIND_OF, KINDS, gain
from suites import Case, cases_of

import hrcjax
from hrcjax.model.objectives import point

PROGRAM_TIME = 10  # times auto's


def points_of(algorithm: str, case: Case, device: str) -> np.ndarray:
    run = {"objectives": case.objectives, "time_limit": case.seconds, "device": device}
    result = hrcjax.solve(case.read(), algorithm=algorithm, **run)  # type: ignore[arg-type]
    return np.array([point(line, result.objectives) for line in result.solutions])


def points_of_program(program: str, case: Case) -> np.ndarray:
    flags = ["--objectives", case.objectives, "--time-limit", str(PROGRAM_TIME * case.seconds), "--json"]
    command = [*shlex.split(program), "solve", str(case.path), *shlex.split(case.flags), *flags]
    run = subprocess.run(command, stdout=subprocess.PIPE)
    lines = json.loads(run.stdout)["solutions"]
    return np.array([[line[name] for name in case.objectives.split(",")] for line in lines])


def generated(folder: Path, files: int, seconds: float) -> Iterator[tuple[str, list[Case]]]:
    for recipe, objectives in KINDS:
        objectives += ",num_operators" * (recipe == "nourmohammadi")
        paths = [folder / f"{recipe}-{seed}.json" for seed in range(files)]
        for seed, path in enumerate(paths):
            hrcjax.write(hrcjax.generate(recipe, tasks=100, seed=seed), path)
        yield recipe, [Case(path.stem, path, "", seconds, objectives, []) for path in paths]


def sampled(suites: list[Path], data: Path, files: int) -> Iterator[tuple[str, list[Case]]]:
    for suite in suites:
        cases = [case for case in cases_of(suite, data) if len(case.read().tasks) >= 50]
        yield suite.stem, cases[len(cases) // files // 2 :: len(cases) // files | 1][:files]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("algorithms", nargs="*", metavar="ALGORITHM")
    parser.add_argument("--program")
    parser.add_argument("--data", type=Path)
    parser.add_argument("--suites", type=Path, nargs="+")
    parser.add_argument("--files", type=int, default=3, help="of each kind or suite")
    parser.add_argument("--seconds", type=float, default=3, help="for a generated problem")
    parser.add_argument("--device", default="auto")
    args = parser.parse_args()
    rivals = args.algorithms or ([] if args.program else list(KIND_OF))
    columns = [*rivals, *["program"] * bool(args.program)]
    print(f"| Problems | {' | '.join(columns)} |\n{'|---' * (1 + len(columns))}|")
    with tempfile.TemporaryDirectory() as scratch:
        if args.suites:
            groups = sampled(args.suites, args.data, args.files)
        else:
            groups = generated(Path(scratch), args.files, args.seconds)
        for name, cases in groups:
            gains = []
            for case in cases:
                ours, theirs = points_of("auto", case, args.device), [points_of(r, case, args.device) for r in rivals]
                theirs += [points_of_program(args.program, case)] if args.program else []
                gains.append([gain(ours, points) for points in theirs])
            print(f"| `{name}` | {' | '.join(f'{each:+.1f}%' for each in np.mean(gains, axis=0))} |", flush=True)


if __name__ == "__main__":
    main()
