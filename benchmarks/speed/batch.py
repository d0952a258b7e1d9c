"""Measure a batch's time outside search: start-up, reading, compiling, verifying and saving."""

import argparse
import glob
import json
import tempfile
from pathlib import Path

import hrcjax
from benchmarks.console import positive
from benchmarks.speed.timing import timed_python


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, help="holds the problem files")
    parser.add_argument("--pattern", default="n20_*", help="the names of the files to take")
    parser.add_argument("--seconds", type=positive, default=0.5, help="the time limit of each run")


def run(args: argparse.Namespace) -> None:
    files = f"{glob.escape(str(args.folder.resolve()))}/{args.pattern}"
    with tempfile.TemporaryDirectory() as scratch:
        study, out = Path(scratch, "study.toml"), Path(scratch, "runs")
        study.write_text(f"problems = {json.dumps(files, ensure_ascii=False)}\ntime_limit = {args.seconds}\n", "utf-8")
        wall, _ = timed_python("-m", "hrcjax", "batch", study, "--out", out)
        runs = hrcjax.load_study(out)
    search, compiling = runs["seconds"].sum(), runs["compile_seconds"].sum()
    print(f"{len(runs)} runs, of which {(runs['status'] == 'optimal').sum()} ended early with a proof")
    print(f"{wall:.1f} s in all: {search:.1f} s of search, {compiling:.1f} s of compilation")
    print(f"outside search: {1 - search / wall:.1%}")
