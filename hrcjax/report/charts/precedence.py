"""The precedence diagram, from top to bottom, with each task coloured and marked by its station."""

from collections import defaultdict
from statistics import fmean

from hrcjax.model.problem import Problem
from hrcjax.report.charts.lettering import shortened, task_label
from hrcjax.report.charts.shapes import INK, MUTED, PAPER, WIDE, Box, Label, Paint, Panel, Stroke, arrowhead
from hrcjax.report.view import LineView
from hrcjax.report.wording import stations_named
from hrcjax.text import printable

_STATION_FILLS = ("#b9d7f3", "#ffd9a3", "#c2e7cd", "#f3c6d8", "#ddd0f2", "#f5efa6", "#b7e6e6", "#e3cdb9")
_ARC = "#7c8896"
_NODE_HEIGHT, _ROW_GAP, _GUTTER = 34, 26, 16


class Diagram:
    """The places of a problem's tasks on a grid. They are the same for every line of a front."""

    def __init__(self, problem: Problem, width: int = WIDE) -> None:
        self.problem, self.width = problem, width
        self.before = _direct_predecessors(problem)
        narrowest = 120 if len(problem.tasks) <= 60 else 90 if len(problem.tasks) <= 200 else 64
        rows = _rows(problem, self.before, width // narrowest)
        self.columns = max(3, *map(len, rows))
        self.cell = _cells(rows, self.before, self.columns)
        self.pitch = min(200, width / self.columns)
        self.height = len(rows) * (_NODE_HEIGHT + _ROW_GAP) - _ROW_GAP + 4

    def drawn(self, line: LineView) -> list[Panel]:
        return [Panel(self.width, self.height, [*self.arcs().shapes, *self.nodes(line).shapes])]

    def nodes(self, line: LineView) -> Panel:
        placed = zip(line.stations, line.solution.stations, strict=True)
        station_of = {placement.id: view for view, station in placed for placement in station.tasks}
        panel, width = Panel(self.width, self.height), self.pitch - _GUTTER
        for i, task in enumerate(self.problem.tasks):
            (x, y), station = self._top_of(i), station_of.get(task.id)
            id, name = printable(task.id), printable(task.name[:200])
            place = stations_named([station.name]) if station else "not done"
            paint, mark = Paint(PAPER, "", _ARC), place
            if station:
                paint = Paint(_STATION_FILLS[(station.number - 1) % len(_STATION_FILLS)])
                mark = place if width > 70 or not station.name.isdecimal() else f"S{station.name}"
                mark = shortened(mark, width - 4, 10)
            label = task_label(id, name, width - 6)
            panel.add(
                Box(x - width / 2, y, width, _NODE_HEIGHT, paint, 5, f"{id} {name}: {place}"),
                Label(x, y + 11, label, "middle", 11, INK if station else MUTED),
                Label(x, y + 25, mark, "middle", 10),
            )
        return panel

    def arcs(self) -> Panel:
        panel, taken = Panel(self.width, self.height), set(self.cell.values())
        for task, befores in enumerate(self.before):
            panel.add(*(Stroke(self._route(before, task, taken), _ARC) for before in befores))
            if befores:
                panel.add(arrowhead(*self._top_of(task), 0, 5, _ARC, 1.5))
        return panel

    def _top_of(self, task: int) -> tuple[float, float]:
        row, column = self.cell[task]
        return self.width / 2 + (column - (self.columns - 1) / 2) * self.pitch, 2 + row * (_NODE_HEIGHT + _ROW_GAP)

    def _route(self, before: int, task: int, taken: set[tuple[int, int]]) -> tuple[tuple[float, float], ...]:
        """An arc passes other rows through empty cells or the gutter between two columns, never behind a task."""
        (x0, y0), (x1, y1) = self._top_of(before), self._top_of(task)
        (row0, column0), (row1, column1) = self.cell[before], self.cell[task]
        start, end = (x0, y0 + _NODE_HEIGHT), ((x1, y1 - 7), (x1, y1))
        if row1 == row0 + 1:
            return start, *end
        for x, column in ((x0, column0), (x1, column1)):
            if not any((row, column) in taken for row in range(row0 + 1, row1)):
                lane = x
                break
        else:
            lane = x1 + self.pitch / 2 * (1 if column1 == 0 or x0 > x1 else -1) + 4 * (row1 % 3 - 1)
        return start, (lane, y0 + _NODE_HEIGHT + _ROW_GAP - 4), (lane, y1 - _ROW_GAP + 2), *end


def _direct_predecessors(problem: Problem) -> list[list[int]]:
    """Each task's predecessors, without those that other arcs imply. A path through an optional task does not count."""
    optional = {problem.task_index[id] for id in problem.optional_tasks}
    ancestors = [0] * len(problem.tasks)  # sets of tasks, as bits
    direct: list[list[int]] = [[] for _ in problem.tasks]
    for task in problem.precedence_order:
        befores = sorted({problem.task_index[id] for id in problem.tasks[task].after})
        for before in set(befores) - optional:
            ancestors[task] |= ancestors[before]
        direct[task] = [before for before in befores if not ancestors[task] >> before & 1]
        ancestors[task] |= sum(1 << before for before in direct[task])
    return direct


def _rows(problem: Problem, before: list[list[int]], most: int) -> list[list[int]]:
    """Each task goes into the first row below its predecessors that has room."""
    rows: defaultdict[int, list[int]] = defaultdict(list)
    row_of: dict[int, int] = {}
    in_file_order = all(each < task for task, befores in enumerate(before) for each in befores)
    order = range(len(before)) if in_file_order else problem.precedence_order
    for task in order:
        row = max((row_of[each] + 1 for each in before[task]), default=0)
        while len(rows[row]) == most:
            row += 1
        row_of[task] = row
        rows[row].append(task)
    # A task with more successors than predecessors moves down towards them, which shortens the arcs.
    successors: list[list[int]] = [[] for _ in before]
    for task, befores in enumerate(before):
        for each in befores:
            successors[each].append(task)
    for task in reversed(order):
        if len(successors[task]) > len(before[task]):
            rows[row_of[task]].remove(task)
            row = min(row_of[each] for each in successors[task]) - 1
            while len(rows[row]) == most:
                row -= 1
            row_of[task] = row
            rows[row].append(task)
    return [sorted(rows[row]) for row in sorted(rows) if rows[row]]


def _cells(rows: list[list[int]], before: list[list[int]], columns: int) -> dict[int, tuple[int, int]]:
    """Each task's (row, column): below its predecessors as far as the row allows, and a little towards the middle."""
    cell: dict[int, tuple[int, int]] = {}
    for row, tasks in enumerate(rows):
        spread = {task: i + (columns - len(tasks)) // 2 for i, task in enumerate(tasks)}
        wish = {task: fmean([cell[each][1] for each in before[task]] * 3 + [spread[task]]) for task in tasks}
        column = -1
        for i, task in enumerate(sorted(tasks, key=wish.__getitem__)):
            column = min(max(column + 1, round(wish[task])), columns - len(tasks) + i)
            cell[task] = row, column
    return cell
