"""Phrases for the sentences that explain why a problem has no line."""

from collections.abc import Iterator, Sequence

from hrcjax.model.problem import Problem

Proofs = Iterator[str]


def named(ids: Sequence[str]) -> str:
    return f"task{'s' * (len(ids) > 1)} {listed([repr(task) for task in ids])}"


def at_takt(problem: Problem) -> str:
    return "" if problem.line.cycle_time is None else f" at a takt of {problem.line.cycle_time}"


def listed(items: Sequence[str]) -> str:
    items = [*items[:8], f"{len(items) - 8} more"] if items[9:] else items
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))
