"""The sheets Changeovers and Back: a matrix of changeover times for each team."""

from collections.abc import Iterator
from dataclasses import replace

from hrcjax.formats.benchmarks import Team
from hrcjax.formats.tables.common.quoting import as_item, as_list
from hrcjax.formats.tables.hooks import RowValues, RuleSheet, TableHooks
from hrcjax.formats.tables.rows.ids import TaskIds
from hrcjax.formats.tables.values.forms import Form, FormSheets, names_of
from hrcjax.model.faults import shown
from hrcjax.model.problem import Changeover, Problem

Matrix = tuple[tuple[float, ...], ...]

_FORM = Form(("by", "from"), is_matrix=True)


def _matrices(title: str, problem: Problem, book: FormSheets, ids: TaskIds) -> dict[Team, Matrix]:
    """Read each team's matrix from the sheet `title`. Rows are the previous task, columns the next. A blank is 0."""
    (sheet, header), tasks, unit = book.found[title], problem.task_index, problem.line.time_unit
    target = {column: sheet.parse(header, column, ids.one) for column in list(header.cells)[2:]}
    if len(set(target.values()) - {None}) < sum(map(bool, target.values())):
        sheet.fault(header.number, None, "a task heads two columns.")
    time, tables = book.time(unit), dict[Team, dict[str | None, tuple[float, ...]]]()
    for record in book.rows(title):
        table = tables.setdefault(record.need("by", names_of(problem.resource_named, "resource")) or (), {})
        if (source := record.need("from", ids.one)) and source in table:
            record.fault("from", f"this team has two rows from task {shown(source)}.")
        filled = record.row.cells.keys() - record.columns.values()
        for column in filled - target.keys():
            sheet.fault(record.row.number, column, "no task heads this column.")
        times = {target.get(column): sheet.parse(record.row, column, time) for column in filled}
        table[source] = tuple(times.get(task) or 0 for task in tasks)
    zeros = (0,) * len(tasks)
    return {by: tuple(table.get(task, zeros) for task in tasks) for by, table in tables.items()}


def _matrix_rows(problem: Problem, by: Team, matrix: Matrix) -> Iterator[RowValues]:
    for task, times in zip(problem.tasks, matrix, strict=True):
        yield [as_list(by), as_item(task.id), *(time or None for time in times)]


def _read(problem: Problem, book: FormSheets, ids: TaskIds) -> Problem:
    found = _matrices("Changeovers", problem, book, ids)
    return replace(problem, changeovers=tuple(Changeover(by, times) for by, times in found.items()))


def _read_back_sheet(problem: Problem, book: FormSheets, ids: TaskIds) -> Problem:
    times, back = {each.by: each.times for each in problem.changeovers}, _matrices("Back", problem, book, ids)
    zeros = ((0,) * len(problem.tasks),) * len(problem.tasks)
    changeovers = (Changeover(by, times.get(by, zeros), back.get(by, ())) for by in times | back)
    return replace(problem, changeovers=tuple(changeovers))


def _rows(problem: Problem) -> Iterator[RowValues]:
    return (row for table in problem.changeovers for row in _matrix_rows(problem, table.by, table.times))


def _back_rows(problem: Problem) -> Iterator[RowValues]:
    return (row for table in problem.changeovers if table.back for row in _matrix_rows(problem, table.by, table.back))


HOOKS = TableHooks(
    sheets=[RuleSheet("Changeovers", _FORM, _rows, _read), RuleSheet("Back", _FORM, _back_rows, _read_back_sheet)],
    guide={
        "Changeovers": [
            "Head a column with the id of each task changed to. Add a row for each team and task changed from.",
            "A blank is 0. Changeovers need single work.",
        ],
        "Back": ["Like Changeovers, for the change from a station's last task back to its first, where that differs."],
    },
)
