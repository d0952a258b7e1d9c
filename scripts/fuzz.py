"""Feed changed files to the readers. Each must give a problem or an InputError, in bounded time and memory.

Failing inputs are printed and saved, with their flags and traceback, and the exit status is then 1. An input depends
only on the seed and its number. All seconds are processor time, so a run may be paused. It needs Linux or macOS.
"""

import argparse
import logging
import os
import resource
import signal
import sys
import tempfile
import traceback
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from itertools import count, islice
from pathlib import Path
from random import Random
from typing import Any, NoReturn

from fuzzing import inputs, seeds

import hrcjax
from hrcjax.inputs import read_solutions

SECONDS_FOR_ONE = 10
MOST_BYTES = 2_000_000_000


class TooSlow(BaseException):
    """Not derived from Exception, so that no reader catches it."""


def give_up(*_: object) -> NoReturn:
    raise TooSlow(f"over {SECONDS_FOR_ONE} s")


def processor_seconds() -> float:
    """Includes the child processes that read .xls, .xlsb and .ods."""
    return sum(os.times()[:4])


def limit_memory() -> None:
    """The limit is added to the memory already mapped, which grows with the number of cores."""
    with suppress(OSError):  # only Linux tells it, and only Linux enforces the limit
        mapped = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (mapped + MOST_BYTES, resource.getrlimit(resource.RLIMIT_AS)[1]))


def is_accepted(path: Path, flags: dict[str, Any], make: Callable[[Random], bytes]) -> bool:
    """False if the file is refused as it should be. Anything else is raised."""
    signal.setitimer(signal.ITIMER_PROF, SECONDS_FOR_ONE)
    try:
        if make is inputs.result_document:
            for solution in read_solutions(path):
                with suppress(hrcjax.BrokenRuleError):
                    hrcjax.verify(hrcjax.read(seeds.SOLVED_PROBLEM), solution)
        elif make is inputs.link_file:
            table = path.with_name("tasks.csv")
            table.write_text(seeds.UNLINKED_CSV)
            hrcjax.read(table, links=path, **flags)
        else:
            hrcjax.read(path, **flags)
    except hrcjax.InputError as error:
        if "not enough memory" in str(error):
            raise MemoryError from error
        return False
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
    return True


def save_failure(path: Path, data: bytes, flags: dict[str, Any], error: BaseException) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(data)
    path.with_suffix(".txt").write_text(f"{flags}\n{''.join(traceback.format_exception(error))}", errors="replace")
    own = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.name != give_up.__name__][-1]
    print(f"{path} {flags}: {error!a:.150} at {Path(own.filename).name}:{own.lineno}", flush=True)


def fuzz(seed: int, seconds: float, most_inputs: int | None, out: Path, scratch: Path) -> Counter[tuple[str, str]]:
    """How many inputs of each kind were accepted, refused and failed."""
    tally: Counter[tuple[str, str]] = Counter()
    end = processor_seconds() + seconds
    for number in islice(count(), most_inputs):
        if processor_seconds() > end:
            break
        random = Random(f"{seed}/{number}")
        [make] = random.choices(list(inputs.WEIGHTS), list(inputs.WEIGHTS.values()))
        data, flags = make(random), inputs.flags(random)
        scratch.write_bytes(data)
        try:
            outcome = "accepted" if is_accepted(scratch, flags, make) else "refused"
        except (Exception, TooSlow) as error:
            outcome = "failed"
            save_failure(out / f"{make.__name__}-{seed}-{number}.bin", data, flags, error)
        tally[make.__name__, outcome] += 1
    return tally


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=60, help="of processor time")
    parser.add_argument("--inputs", type=int, help="stop after this many")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--out", type=Path, default=Path("fuzz-failures"), help="the folder for failing inputs")
    arguments = parser.parse_args()
    logging.getLogger("hrcjax").addHandler(logging.NullHandler())
    signal.signal(signal.SIGPROF, give_up)
    limit_memory()
    with tempfile.TemporaryDirectory() as folder:
        tally = fuzz(arguments.seed, arguments.seconds, arguments.inputs, arguments.out, Path(folder) / "input")
    kinds = [make.__name__ for make in inputs.WEIGHTS]
    for kind in kinds:
        print(f"{kind}:", ", ".join(f"{tally[kind, each]:,} {each}" for each in ("accepted", "refused", "failed")))
    failed = sum(tally[kind, "failed"] for kind in kinds)
    print(f"{tally.total():,} inputs tried in {processor_seconds():.0f} s, {failed:,} failed")
    sys.exit(bool(failed))


if __name__ == "__main__":
    main()
