"""Solve each row of your own CSV lists, and compare with the best known values or fronts.

A list has the columns `file`, `flags` (problem flags), `seconds`, `objectives` and `front`: the best known points,
such as `537` or `47:6 52:5`. Each `file` is looked for in the folder DATA, by its path after any `data/`.
"""

import argparse
import json
from pathlib import Path
from statistics import mean
from typing import NamedTuple

import hrcjax
from benchmarks.console import count, print_table
from benchmarks.points import covers, points_of
from hrcjax.formats.results import result_to_document
from hrcjax.study.lists import Row, flags_of, number_in, read_list


class Case(NamedTuple):
    name: str
    path: Path
    flags: str
    seconds: float
    objectives: str
    known: list[tuple[float, ...]]

    def read(self) -> hrcjax.Problem:
        return hrcjax.read(self.path, **flags_of({"flags": self.flags}))


def cases_of(suite: Path, data: Path) -> list[Case]:
    def case(row: Row) -> Case:
        path, flags = data / row["file"].rpartition("data/")[2], row.get("flags", "")
        known = [tuple(number_in("front", value) for value in each.split(":")) for each in row["front"].split()]
        name = "_".join([path.stem, *(word.lstrip("-") for word in flags.split())])
        return Case(name, path, flags, number_in("seconds", row["seconds"]), row["objectives"], known)

    return read_list(suite, ("file", "seconds", "objectives", "front"), case)


def score(suite: Path, args: argparse.Namespace) -> list[object]:
    scores = []
    for case in cases_of(suite, args.data)[:: args.every]:
        result = hrcjax.solve(
            case.read(),
            algorithm=args.algorithm,
            objectives=case.objectives,
            time_limit=case.seconds,
            device=args.device,
        )
        if not (ours := points_of(result)):
            raise SystemExit(f"{case.path}: no line was found.")
        beaten = not all(covers(case.known, own) for own in ours)
        if beaten and args.records:
            (args.records / suite.stem).mkdir(parents=True, exist_ok=True)
            (args.records / suite.stem / f"{case.name}.json").write_text(json.dumps(result_to_document(result)))
        first, matched = ours[0][0], mean(covers(ours, known) for known in case.known)
        gap = first / min(case.known)[0] - 1
        scores.append((first, gap, matched, beaten, result.status == "optimal", result.seconds))
    means = map(mean, zip(*scores, strict=True))
    return [f"`{suite.stem}`", len(scores), *map(format, means, (".2f", "+.2%", ".1%", ".0%", ".0%", ".1f"))]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("data", type=Path, metavar="DATA")
    parser.add_argument("suites", type=Path, nargs="+", metavar="LIST")
    parser.add_argument("--every", type=count, default=1, metavar="K", help="every K-th row")
    parser.add_argument("--records", type=Path, metavar="FOLDER", help="gets each result that beats the best known")
    parser.add_argument("--algorithm", default="auto")
    parser.add_argument("--device", default="auto")


def run(args: argparse.Namespace) -> None:
    header = "Suite", "Files", "Mean", "Gap", "Matched", "Beaten", "Proven", "Mean s"
    print_table(header, (score(suite, args) for suite in args.suites))
