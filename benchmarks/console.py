"""What the commands share on the command line: checked numbers as arguments, and Markdown tables as output."""

import argparse
import math
from collections.abc import Iterable, Sequence

from hrcjax.text import printable


def count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of 1 or more")
    return int(text)


def positive(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number above 0")
    return float(text)


def print_table(header: Iterable[object], rows: Iterable[Sequence[object]]) -> None:
    """Print each row as soon as it is ready, because a whole table can take hours."""
    names = list(map(str, header))
    print(f"| {' | '.join(names)} |\n{'|---' * len(names)}|", flush=True)
    for row in rows:
        print(printable(f"| {' | '.join(map(str, row))} |"), flush=True)
