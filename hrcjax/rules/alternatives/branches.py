"""Groups of alternatives, which may lie inside each other's branches."""

from typing import NamedTuple

from hrcjax.model.problem import Problem


class Choice(NamedTuple):
    """A branch of a group, both counted from 0."""

    group: int
    branch: int


def outermost_first(problem: Problem) -> list[int]:
    """The groups' indices, each after that of the group in which it lies."""
    groups = problem.alternatives
    return sorted(range(len(groups)), key=lambda g: (-sum(map(len, groups[g])), len(groups[g])))


def choices_for(problem: Problem) -> dict[str, list[Choice]]:
    """For each task in a branch: the choices on which it depends, from the outermost on."""
    choices: dict[str, list[Choice]] = {}
    for g in outermost_first(problem):
        for b, branch in enumerate(problem.alternatives[g]):
            for task in branch:
                choices.setdefault(task, []).append(Choice(g, b))
    return choices
