"""Write each mode in the time columns of the sheet Tasks if it reads back unchanged, or else on the sheet Modes."""

from collections.abc import Iterator

from hrcjax.formats.benchmarks import Team
from hrcjax.formats.tables.common.headings import heading_of, qualified_heading
from hrcjax.formats.tables.common.quoting import as_item, as_list, as_text
from hrcjax.formats.tables.hooks import CellValue, RowValues
from hrcjax.formats.tables.template import Template
from hrcjax.formats.tables.values.modes import team_members
from hrcjax.model.problem import Mode, Problem, Task

_MOST_TIME_COLUMNS = 250
_UNQUALIFIED = ""


class ModeCells:
    """The cells for a problem's modes. `headers` has the header of each time column, by team and qualifier."""

    def __init__(self, problem: Problem, template: Template) -> None:
        self._problem, self._template = problem, template
        names = [name for split in template.splits for name in split.qualifiers(problem)]
        teams = _team_columns(problem, _MOST_TIME_COLUMNS // (1 + len(names)))
        is_readable = all(_qualifier_reads_back(header, name, names) for header in teams.values() for name in names)
        self._teams, self._qualifiers = list(teams), names if is_readable else []
        self._in_columns = {task.id: task.modes[: self._count_in_columns(task)] for task in problem.tasks}
        with_one_time = {mode.by for modes in self._in_columns.values() for mode in modes if not mode.times}
        self.headers: dict[tuple[Team, str], str] = {}
        for team, header in teams.items():
            if team in with_one_time or not self._qualifiers:
                self.headers[team, _UNQUALIFIED] = header
            self.headers |= {(team, name): f"{header}@{name}" for name in self._qualifiers}

    def times(self, task: Task) -> list[CellValue]:
        times = {(mode.by, name): time for mode in self._in_columns[task.id] for name, time in _times(mode)}
        return [times.get(column) for column in self.headers]

    def rows(self) -> Iterator[RowValues]:
        """The rows of the sheet Modes."""
        for task in self._problem.tasks:
            for mode in task.modes[len(self._in_columns[task.id]) :]:
                extras = self._extras(task, mode)
                for name, time in _times(mode):
                    yield [as_item(task.id), as_list(mode.by), time, *extras, name and as_text(name)]

    def _extras(self, task: Task, mode: Mode) -> list[CellValue]:
        return [mode.setup or None, *(each.cell(self._problem, task, mode) for each in self._template.mode_columns)]

    def _count_in_columns(self, task: Task) -> int:
        """How many of the task's first modes fit on the sheet Tasks. Their order must stay, as results use it."""
        last = -1
        for count, mode in enumerate(task.modes):
            has_extras = any(cell not in (None, "") for cell in self._extras(task, mode))
            is_timed = mode.time or (self._qualifiers and any(mode.times.values()))
            if has_extras or not is_timed or mode.by not in self._teams[last + 1 :]:
                return count
            if not all(split.share_row(task.modes[0], mode) for split in self._template.splits):
                return count
            last = self._teams.index(mode.by)
        return len(task.modes)


def _times(mode: Mode) -> list[tuple[str, float | None]]:
    return [*mode.times.items()] or [(_UNQUALIFIED, mode.time)]


def _qualifier_reads_back(team_header: str, name: str, names: list[str]) -> bool:
    header = f"{team_header}@{name}"
    heading = qualified_heading(" ".join(header.split()), names)
    return bool(heading and heading.qualifier == name and not heading.unit and as_text(header) == header)


def _team_columns(problem: Problem, most: int) -> dict[Team, str]:
    """The header for each team that gets a column of times: every resource, and each pair in use."""
    humans, robots = ([r.name for r in problem.resources if r.kind == kind] for kind in ("human", "robot"))
    used = {mode.by for task in problem.tasks for mode in task.modes}
    headers: dict[Team, str] = {}
    for kind, names in (("human", humans), ("robot", robots)):
        headers |= {(name,): kind if name == kind else f"{kind}:{name}" for name in names}
    for pair in ((human, robot) for human in humans for robot in robots):
        if len(humans) == 1:
            headers[pair] = "both" if pair[1] == "robot" else f"both:{pair[1]}"
        elif pair in used:
            headers[pair] = f"both:{pair[0]}+{pair[1]}"
    readable = [(team, header) for team, header in headers.items() if _team_reads_back(header, team)]
    return dict(readable[:most]) or {("",): "time"}


def _team_reads_back(header: str, team: Team) -> bool:
    heading = heading_of(" ".join(header.split()))
    if not heading or heading.unit or heading.resource != header.partition(":")[2]:
        return False
    if "@" in header or as_text(header) != header:
        return False
    return all(name in ("", member) for (_, name), member in zip(team_members(heading), team, strict=True))
