from collections.abc import Container, Iterator, Sequence

from hrcjax.formats.rules.rule import Cells, Fields, OwnSheet, Rule
from hrcjax.formats.tables.rows.ids import TaskIds
from hrcjax.formats.tables.values.forms import Book
from hrcjax.model.problem import Changeover, Problem
from hrcjax.rules.changeovers.table import FORM, matrices, matrix_rows


def _read(book: Book, ids: TaskIds, tasks: Sequence[str], resources: Container[str], unit: str | None) -> Fields:
    """The changeovers again, with the way back."""
    back = matrices("Back", book, ids, tasks, resources, unit)
    if not back:
        return {}
    times, zeros = matrices("Changeovers", book, ids, tasks, resources, unit), ((0,) * len(tasks),) * len(tasks)
    return {"changeovers": tuple(Changeover(by, times.get(by, zeros), back.get(by, ())) for by in times | back)}


def _rows(problem: Problem) -> Iterator[Cells]:
    return (row for table in problem.changeovers if table.back for row in matrix_rows(problem, table.by, table.back))


_GUIDE = "Like Changeovers, for the change from a station's last task back to its first, where that differs."
RULE = Rule(guide={"Back": [_GUIDE]}, sheet=OwnSheet("Back", FORM, _read, _rows))
