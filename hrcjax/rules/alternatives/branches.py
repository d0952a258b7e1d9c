"""Order the groups of alternatives. A group is a choice between branches, and a branch is a list of tasks.

A group may lie inside a branch of another group.
"""

from typing import NamedTuple

from hrcjax.model.problem import Problem


class Choice(NamedTuple):
    """A branch of a group, both counted from 0."""

    group: int
    branch: int


def outermost_first(problem: Problem) -> list[int]:
    """The groups' indices, sorted so that each group comes after the group that contains it."""
    groups = problem.alternatives
    return sorted(range(len(groups)), key=lambda g: (-sum(map(len, groups[g])), len(groups[g])))


def choices_for(problem: Problem) -> dict[str, list[Choice]]:
    """For each task in a branch, the choices that must be made for it to be done, the outermost first."""
    choices: dict[str, list[Choice]] = {}
    for g in outermost_first(problem):
        for b, branch in enumerate(problem.alternatives[g]):
            for task in branch:
                choices.setdefault(task, []).append(Choice(g, b))
    return choices
