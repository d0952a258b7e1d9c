from collections.abc import Container, Iterator, Sequence

from hrcjax.formats.rules.rule import Cells, Fields, OwnSheet, Rule
from hrcjax.formats.tables.common.quoting import as_item, as_list
from hrcjax.formats.tables.rows.ids import TaskIds
from hrcjax.formats.tables.values.forms import Book, Form, names_of
from hrcjax.model.faults import shown
from hrcjax.model.problem import Changeover, Problem

Team = tuple[str, ...]
Matrix = tuple[tuple[float, ...], ...]

FORM = Form(("by", "from"), is_matrix=True)


def matrices(
    title: str, book: Book, ids: TaskIds, tasks: Sequence[str], resources: Container[str], unit: str | None
) -> dict[Team, Matrix]:
    """A row for each team and task changed from, and a column for each task changed to. A blank is 0."""
    if title not in book.found:
        return {}
    sheet, header = book.found[title]
    target = {column: sheet.parse(header, column, ids.one) for column in list(header.cells)[2:]}
    if len(set(target.values()) - {None}) < sum(map(bool, target.values())):
        sheet.fault(header.number, None, "a task heads two columns.")
    time, tables = book.time(unit), dict[Team, dict[str | None, tuple[float, ...]]]()
    for record in book.records(title):
        table = tables.setdefault(record.need("by", names_of(resources, "resource")) or (), {})
        if (source := record.need("from", ids.one)) and source in table:
            record.fault("from", f"this team has two rows from task {shown(source)}.")
        filled = record.row.cells.keys() - record.columns.values()
        for column in filled - target.keys():
            sheet.fault(record.row.number, column, "no task heads this column.")
        times = {target.get(column): sheet.parse(record.row, column, time) for column in filled}
        table[source] = tuple(times.get(task) or 0 for task in tasks)
    zeros = (0,) * len(tasks)
    return {by: tuple(table.get(task, zeros) for task in tasks) for by, table in tables.items()}


def matrix_rows(problem: Problem, by: Team, matrix: Matrix) -> Iterator[Cells]:
    for task, times in zip(problem.tasks, matrix, strict=True):
        yield [as_list(by), as_item(task.id), *(time or None for time in times)]


def _read(book: Book, ids: TaskIds, tasks: Sequence[str], resources: Container[str], unit: str | None) -> Fields:
    found = matrices("Changeovers", book, ids, tasks, resources, unit)
    return {"changeovers": tuple(Changeover(by, times) for by, times in found.items())}


def _rows(problem: Problem) -> Iterator[Cells]:
    return (row for table in problem.changeovers for row in matrix_rows(problem, table.by, table.times))


_GUIDE = "Head a column with the id of each task changed to. Add a row for each team and task changed from."
RULE = Rule(
    guide={"Changeovers": [_GUIDE, "A blank is 0. Changeovers need single work."]},
    sheet=OwnSheet("Changeovers", FORM, _read, _rows),
)
