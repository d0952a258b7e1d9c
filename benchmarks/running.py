"""Run a set through `hrcjax batch`, and score it against the published values."""

import json
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from statistics import mean
from typing import NamedTuple

import hrcjax
from benchmarks.catalogue import Benchmark, Case
from hrcjax.study.running.design import STUDY_FORMAT
from hrcjax.study.sources import instance_of

HEADER = ("Set", "Runs", "Mean", "Gap", "Better", "Equal", "Worse", "Proven", "Mean s")


class Outcome(NamedTuple):
    case: Case
    value: float
    is_proven: bool
    seconds: float
    archive: Path


def run(benchmark: Benchmark, cache: Path, out: Path, algorithm: str, seeds: int) -> list[Outcome]:
    """Solve every case. Runs that are already in `out` are not repeated."""
    with tempfile.TemporaryDirectory() as scratch:
        study = Path(scratch) / f"{benchmark.name}.toml"
        study.write_text(_study(benchmark.cases, algorithm, seeds))
        command = [sys.executable, "-m", "hrcjax", "batch", str(study), "--data", str(cache), "--out", str(out)]
        batch = subprocess.run(command, stdout=subprocess.PIPE, text=True)
    print(batch.stdout, end="", file=sys.stderr)  # standard output is for the table
    if batch.returncode:
        raise SystemExit(batch.returncode)
    runs = hrcjax.load_study(out)
    runs = runs[(runs["algorithm"] == algorithm) & (runs["seed"] < seeds)].drop_duplicates(["instance", "seed"])
    by_instance = defaultdict(list)
    for each in runs.fillna({"value": float("inf")}).itertuples():
        by_instance[each.instance].append((each.value, each.status == "optimal", each.seconds, out / each.file))
    return [Outcome(case, *own) for case in benchmark.cases for own in by_instance[instance_of(case.read(cache))]]


def _study(cases: list[Case], algorithm: str, seeds: int) -> str:
    lines = [f'format = "{STUDY_FORMAT}"', f"algorithms = {json.dumps(algorithm)}", f"seeds = {seeds}"]
    for case in cases:
        name = " ".join(filter(None, (case.origin.file, case.flags)))
        keys = {"name": name, "file": case.origin.file, "time_limit": case.seconds, "objectives": case.objective}
        lines += ["[[problems]]", *(f"{key} = {json.dumps(value)}" for key, value in (keys | case.options).items())]
    return "\n".join(lines)


def scores(name: str, outcomes: list[Outcome]) -> Iterator[tuple[str, ...]]:
    """A row for the set, and one for each of its halves. Only cases with a published value count in the comparison."""
    for half in dict.fromkeys(["", *(outcome.case.half for outcome in outcomes)]):
        own = [outcome for outcome in outcomes if half in ("", outcome.case.half)]
        gaps = [each.value / each.case.published - 1 for each in own if each.case.published]
        counts = sum(gap < 0 for gap in gaps), gaps.count(0), sum(gap > 0 for gap in gaps)
        yield (
            f"{name}, {half}" if half else name,
            str(len(own)),
            f"{mean(each.value for each in own):.2f}",
            *([f"{mean(gaps):+.2%}", *map(str, counts)] if gaps else [""] * 4),
            f"{mean(each.is_proven for each in own):.0%}",
            f"{mean(each.seconds for each in own):.1f}",
        )
