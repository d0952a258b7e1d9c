"""Solve each row of lists that `benchmarks/` cannot hold, such as of fronts, and compare with the best known points.

    python scripts/suites.py DATA SUITE.csv... [--every 7] [--records FOLDER] [--device gpu]

A suite is a CSV with the columns `file`, `flags` (problem flags), `seconds`, `objectives` and `front`: the best known
points, such as `537` or `47:6 52:5`. Each `file` is looked for in the folder DATA, by its path after any `data/`.
"""

import argparse
import json
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import mean
from typing import NamedTuple

import hrcjax
from hrcjax.formats.results import result_to_document
from hrcjax.model.objectives import point
from hrcjax.study.lists import flags_of, read_rows

TOLERANCE = 1e-6


class Case(NamedTuple):
    name: str
    path: Path
    flags: str
    seconds: float
    objectives: str
    known: list[tuple[float, ...]]

    def read(self) -> hrcjax.Problem:
        return hrcjax.read(self.path, **flags_of({"flags": self.flags}))


def cases_of(suite: Path, data: Path) -> Iterator[Case]:
    for row in read_rows(suite).values():
        path, flags = data / row["file"].rpartition("data/")[2], row.get("flags", "")
        known = [tuple(map(float, each.split(":"))) for each in row["front"].split()]
        name = "_".join([path.stem, *(word.lstrip("-") for word in flags.split())])
        yield Case(name, path, flags, float(row["seconds"]), row["objectives"], known)


def covers(points: Sequence[Sequence[float]], other: Sequence[float]) -> bool:
    return any(all(a <= b + TOLERANCE for a, b in zip(own, other, strict=True)) for own in points)


def save(result: hrcjax.Result, folder: Path | None, suite: Path, case: Case) -> None:
    if folder is not None:
        (folder / suite.stem).mkdir(parents=True, exist_ok=True)
        (folder / suite.stem / f"{case.name}.json").write_text(json.dumps(result_to_document(result)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("suites", type=Path, nargs="+")
    parser.add_argument("--every", type=int, default=1, help="every k-th row")
    parser.add_argument("--records", type=Path, help="a folder for each result that beats the best known")
    parser.add_argument("--algorithm", default="auto")
    parser.add_argument("--device", default="auto")
    args = parser.parse_args()
    print("| Suite | Files | Mean | Gap | Matched | Beaten | Proven | Mean s |\n|---|---|---|---|---|---|---|---|")
    for suite in args.suites:
        scores = []
        for case in list(cases_of(suite, args.data))[:: args.every]:
            result = hrcjax.solve(
                case.read(),
                algorithm=args.algorithm,
                objectives=case.objectives,
                time_limit=case.seconds,
                device=args.device,
            )
            if not (ours := [point(line, result.objectives) for line in result.solutions]):
                raise SystemExit(f"{case.path}: no line was found.")
            beaten = not all(covers(case.known, own) for own in ours)
            save(result, args.records if beaten else None, suite, case)
            first, matched = ours[0][0], mean(covers(ours, known) for known in case.known)
            gap = first / min(case.known)[0] - 1
            scores.append((first, gap, matched, beaten, result.status == "optimal", result.seconds))
        figures = "{:.2f} | {:+.2%} | {:.1%} | {:.0%} | {:.0%} | {:.1f}".format(*map(mean, zip(*scores, strict=True)))
        print(f"| `{suite.stem}` | {len(scores)} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
