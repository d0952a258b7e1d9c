"""A problem as a workbook that holds every rule, and that people can fill in."""

import io
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from itertools import chain

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from hrcjax.errors import InputError
from hrcjax.formats.cells import MAX_CELL_CHARACTERS, set_text
from hrcjax.formats.rules import COLUMNS, GROUPS, RULES
from hrcjax.formats.rules.rule import Cells
from hrcjax.formats.tables.common.quoting import as_item, as_list, as_text
from hrcjax.formats.tables.common.sheet import letters
from hrcjax.formats.tables.load.package import open_within_limit
from hrcjax.formats.tables.read import GUIDE_SHEET
from hrcjax.formats.tables.template import FORMS, WORKBOOK_FORMAT
from hrcjax.formats.tables.write.guide import SETTINGS, guide_rows
from hrcjax.formats.tables.write.modes import ModeCells
from hrcjax.model.faults import shown
from hrcjax.model.problem import Problem, Task
from hrcjax.model.validate import LINE_CHOICES

_TEXT_COLUMNS = {"id", "name", "predecessors", "task", "by", "tools", "members", "from", "to"}
_TEXT_COLUMNS |= {"allowed stations", "today", "today_by", "machine", "variant"}
_UNDER_HEADER = Alignment(horizontal="left")


def workbook_bytes(problem: Problem) -> bytes:
    book = Workbook()
    book.remove(book.active)
    modes = ModeCells(problem)
    crowded = {task.id: task for task in problem.tasks if len(as_list(task.after)) > MAX_CELL_CHARACTERS}

    def task_row(task: Task) -> Cells:
        after = "" if task.id in crowded else as_list(task.after)
        of_rules = (column.cell(problem, task) for column in COLUMNS)
        return [as_item(task.id), as_text(task.name), *modes.times(task), after, *of_rules]

    header = ["id", "name", *modes.headers.values(), "predecessors", *(column.role for column in COLUMNS)]
    _add(book, "Tasks", header, map(task_row, problem.tasks))
    _add_line(book, problem)
    resources = ([as_text(r.name), r.kind, r.count, r.cost, r.power, r.idle_power] for r in problem.resources)
    _offer(_add(book, "Resources", FORMS["Resources"].header, resources), "B2:B101", ("human", "robot"))
    groups = ([key, *cells] for key, each in GROUPS.items() for cells in each.rows(getattr(problem, key)))
    _offer(_add(book, "Rules", FORMS["Rules"].header, groups), "A2:A5000", list(GROUPS))
    _add(book, "Modes", FORMS["Modes"].header, modes.rows())
    for title, form, _, rows_of in (rule.sheet for rule in RULES if rule.sheet):
        rows = list(rows_of(problem))
        ids = [as_item(task.id) for task in problem.tasks] if form.is_matrix and rows else []
        _add(book, title, [*form.header, *ids], rows).freeze_panes = "C2" if form.is_matrix else "A2"
    if crowded:
        pairs = ([as_item(before), as_item(task.id)] for task in crowded.values() for before in task.after)
        _add(book, "Precedence", ["from", "to"], pairs)
    _add(book, GUIDE_SHEET, ["sheet", "how to fill it in"], guide_rows())
    buffer = io.BytesIO()
    book.save(buffer)
    open_within_limit(buffer.getvalue()).close()
    return buffer.getvalue()


def _add_line(book: Workbook, problem: Problem) -> None:
    values = {"name": as_text(problem.name), "description": as_text(problem.description), **asdict(problem.line)}
    truths = [key for key, setting in SETTINGS.items() if setting.kind == "truth"]
    values |= {key: "yes" if values[key] else "no" for key in truths} | {"format": WORKBOOK_FORMAT}
    values |= {key: as_list(values[key]) for key, setting in SETTINGS.items() if setting.kind == "names"}
    rows = ([key, value, SETTINGS[key].meaning] for key, value in values.items())
    sheet, choices = _add(book, "Line", FORMS["Line"].header, rows), LINE_CHOICES | dict.fromkeys(truths, ("yes", "no"))
    for row, key in enumerate(values, 2):
        sheet.cell(row, 2).alignment = Alignment(horizontal="left", wrap_text=True)
        if key in choices:
            _offer(sheet, f"B{row}", choices[key])


def _add(book: Workbook, title: str, header: Sequence[str], rows: Iterable[Cells]) -> Worksheet:
    sheet = book.create_sheet(title)
    widths = [0] * len(header)
    for number, cells in enumerate(chain([header], rows), 1):
        for column, value in enumerate(cells):
            if value is not None and value != "":
                _put(sheet, number, column + 1, value)
                widths[column] = max(widths[column], len(str(value)))
    for column, (cell, width) in enumerate(zip(sheet[1], widths, strict=True)):
        cell.font = Font(name="Calibri", size=11, bold=True, color="FFFFFF")
        cell.fill = PatternFill("solid", fgColor="1F3A5F")
        dimensions = sheet.column_dimensions[letters(column)]
        dimensions.width = min(max(width + 3, 10), 110 if title == GUIDE_SHEET or cell.value == "meaning" else 48)
        if cell.value in _TEXT_COLUMNS:
            dimensions.number_format = "@"  # so that a new 1.10 or 3-4 becomes neither a number nor a date
    sheet.freeze_panes = "A2"
    sheet.sheet_properties.pageSetUpPr.fitToPage, sheet.page_setup.fitToHeight = True, 0
    return sheet


def _put(sheet: Worksheet, row: int, column: int, value: str | float) -> None:
    if isinstance(value, str):
        if len(value) > MAX_CELL_CHARACTERS:
            raise InputError(f"{shown(value)} is too long for a cell of a workbook. Write the problem as .json.")
        set_text(sheet.cell(row, column), value)
    elif float(f"{value:.15g}") == value:
        sheet.cell(row, column, value).alignment = _UNDER_HEADER
    else:  # as a number, a spreadsheet would round it to 15 digits
        set_text(sheet.cell(row, column), repr(float(value)))


def _offer(sheet: Worksheet, cells: str, choices: Sequence[str]) -> None:
    """A drop-down list."""
    validation = DataValidation(type="list", formula1=f'"{",".join(choices)}"', allow_blank=True, showErrorMessage=True)
    validation.add(cells)
    sheet.add_data_validation(validation)
