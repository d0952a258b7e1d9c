"""Turn links between tasks and groups into each task's predecessors."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

from hrcjax.errors import InputError
from hrcjax.formats.tables.common.sheet import Sheet
from hrcjax.model.validate import loop_fault
from hrcjax.model.validation_helpers import find_loop

_MOST_LINKS_OF_GROUPS = 1_000_000


class Link(NamedTuple):
    """Task `earlier` comes before task `later`. `sheet`, `row` and `column` locate the cell that says so."""

    earlier: str
    later: str
    sheet: Sheet
    row: int
    column: int

    def reversed(self) -> "Link":
        return self._replace(earlier=self.later, later=self.earlier)


class FoundLinks(NamedTuple):
    """The links found on a sheet, starting at `row`. The `faults` are reported only if these links are used.

    `is_forward` is False if each link must be reversed, and None if the sheet does not give the direction. `advice`
    tells the user how to give it.
    """

    sheet: Sheet
    row: int
    links: list[Link]
    is_forward: bool | None
    form: Literal["pairs", "matrix"]
    advice: str
    faults: list[tuple[int, int, str]]


def passed_to_members(links: Sequence[Link], groups: Mapping[str, Sequence[str]]) -> list[Link]:
    """Replace each link to or from a group of tasks with links between tasks.

    A link to a group goes to the members without a predecessor in the group. A link from a group starts at the members
    without a successor in it.
    """
    passed = [link for link in links if link.earlier not in groups and link.later not in groups]
    before: dict[str, set[str]] = {}
    after: dict[str, set[str]] = {}
    for link in passed:
        before.setdefault(link.later, set()).add(link.earlier)
        after.setdefault(link.earlier, set()).add(link.later)
    linked = {end for link in links for end in link[:2]}
    members = {group: set(tasks) for group, tasks in groups.items() if group in linked}
    first = {group: [t for t in groups[group] if own.isdisjoint(before.get(t, ()))] for group, own in members.items()}
    last = {group: [t for t in groups[group] if own.isdisjoint(after.get(t, ()))] for group, own in members.items()}
    for link in links:
        earlier, later = link[:2]
        # Skip a link from a group to its own member, which only marks the group's first task.
        if (earlier not in groups and later not in groups) or later in members.get(earlier, ()):
            continue
        sources, targets = last.get(earlier, [earlier]), first.get(later, [later])
        if len(passed) + len(sources) * len(targets) > len(links) + _MOST_LINKS_OF_GROUPS:
            raise InputError(f"The links of the groups are past the limit of {_MOST_LINKS_OF_GROUPS:,} between tasks.")
        if earlier not in members.get(later, ()):
            passed += [link._replace(earlier=a, later=b) for a in sources for b in targets]
    return passed


def predecessors(tasks: Sequence[str], links: Sequence[Link]) -> dict[str, tuple[str, ...]]:
    """Each task's predecessors. A loop is a fault at the cell that closes it."""
    after: dict[str, dict[str, Link]] = {task: {} for task in tasks}
    for link in links:
        after[link.later].setdefault(link.earlier, link)
    if loop := find_loop(after):
        steps = [after[later][earlier] for earlier, later in pairwise(loop)]
        rows = ", ".join(str(step.row) for step in steps)
        steps[-1].sheet.fault(steps[-1].row, steps[-1].column, f"{loop_fault(loop)} See rows {rows}.")
    return {task: tuple(earlier) for task, earlier in after.items()}
