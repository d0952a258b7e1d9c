"""From the sheets of a file to a problem."""

import logging
from collections.abc import Sequence
from contextlib import AbstractContextManager
from dataclasses import replace
from pathlib import Path

from hrcjax.errors import InputError
from hrcjax.formats.source import WORKBOOK_SIGNATURES, read_bytes
from hrcjax.formats.tables.build import with_plant_rules
from hrcjax.formats.tables.common.context import TableOptions
from hrcjax.formats.tables.common.headings import GROUP_ROLES, LINK_ROLES, TIME_ROLES
from hrcjax.formats.tables.common.sheet import Sheet
from hrcjax.formats.tables.layout.headers import Header, find_header
from hrcjax.formats.tables.layout.task_sheet import upright
from hrcjax.formats.tables.links.links import passed_to_members, predecessors
from hrcjax.formats.tables.links.pairs import pair_header
from hrcjax.formats.tables.links.precedence import file_links, is_named_for_links, sheet_links
from hrcjax.formats.tables.load.delimited import delimited_sheet, link_sheet
from hrcjax.formats.tables.load.file import workbook_sheets
from hrcjax.formats.tables.reading_report import witness
from hrcjax.formats.tables.rows.ids import words_in_lists
from hrcjax.formats.tables.rows.tasks import TaskTable
from hrcjax.formats.tables.summary import tell_columns, tell_rows, tell_size
from hrcjax.formats.tables.template import RuleSheets
from hrcjax.formats.tables.values.modes import read_modes
from hrcjax.formats.tables.values.numbers import Numbers
from hrcjax.formats.tables.values.rule_columns import RuleColumns
from hrcjax.formats.tables.values.totals import check_totals
from hrcjax.model.faults import inside, refuse, shown, suggestion
from hrcjax.model.problem import Problem, Task
from hrcjax.rules.variants.demands import Demands
from hrcjax.shell import quoted

log = logging.getLogger("hrcjax")

GUIDE_SHEET = "Read me"


def read_csv(data: bytes, options: TableOptions) -> Problem:
    if options.sheet:
        raise InputError("--sheet is for workbooks, and this is a text file.")
    sheet, delimiter = delimited_sheet(data, options)
    # Where commas part the cells, nobody writes thousands with points.
    return _problem([sheet], options, usual_mark="." if delimiter == "," else None)


def read_workbook(data: bytes, options: TableOptions) -> Problem:
    return _problem(workbook_sheets(data), options)


def _problem(sheets: Sequence[Sheet], options: TableOptions, usual_mark: str | None = None) -> Problem:
    rules = RuleSheets(sheets, options)
    options = replace(options, time_unit=rules.time_unit or options.time_unit)
    others = [sheet for sheet in sheets if sheet not in rules.sheets]
    others = [sheet for sheet in others if not (rules.is_template and sheet.name == GUIDE_SHEET)]
    demands = Demands(others, options)
    others, options = [each for each in others if each not in demands.sheets], replace(options, variants=demands.names)
    witness().sheets = others
    sheet, header = witness().sheet, witness().header = _task_sheet(others, options)
    others = [each for each in others if each.name != sheet.name]
    beside = [each for each in others if not each.is_hidden and not find_header(each, options).is_of_tasks]
    link_file = _link_file(options)
    with _in_link_file(options):
        named = _named_in(link_file)
    named |= _named_in([each for each in beside if pair_header(each) or is_named_for_links(each)])
    table = TaskTable(sheet, header, options, rules.tasks_with_modes(), named, rules.is_template)
    time_cells = (row.at(column) for column in table.columns.of(*TIME_ROLES) for row in table.task_rows)
    numbers = Numbers(options, time_cells, usual_mark)
    timing = read_modes(sheet, table.columns, table.task_rows, numbers, rules.resources(), options)
    resources = {resource.name for resource in timing.resources}
    more_modes = rules.modes(table.ids, resources, timing.unit, options.variants)

    if options.links is None:
        linking, links = sheet_links(beside, table)
    else:
        with _in_link_file(options):
            linking, links = None, file_links(link_file, table)
    has_precedence = linking or link_file or table.columns.of(*LINK_ROLES)
    after = predecessors(list(table.rows), passed_to_members(table.links() + links, table.members))
    tasks = []
    for task, row in table.rows.items():
        own = timing.modes[row.number]
        if own == [] and task not in more_modes:
            sheet.fault(
                row.number, table.columns.of(*TIME_ROLES)[0], f"task {shown(task)} has no time: nobody can do it."
            )
        modes = (*(own or ()), *more_modes.get(task, ()))
        tasks.append(Task(task, modes, after[task], table.names[task], table.stations(row)))
    groups = rules.rules(table.ids)
    for role in GROUP_ROLES:
        groups[role] += table.groups(role)
    of_rules = rules.own_sheets(table.ids, list(table.rows), resources, timing.unit)
    of_rules |= {rule: tuple(members) for rule, members in groups.items()}
    problem = Problem(
        line=rules.line(timing.unit),
        resources=timing.resources,
        tasks=tuple(tasks),
        name=rules.setting("name") or "",
        description=rules.setting("description") or "",
        **of_rules,
    )
    rule_columns = RuleColumns(table, numbers, options, rules.is_template)
    problem = with_plant_rules(problem, rule_columns, demands)
    if not has_precedence:
        table.check_unlinked()
    tell_columns(table)
    tell_rows(table)
    _tell_sheets(others, linking, timing.unit)
    refuse(dict.fromkeys(fault for each in (sheet, *sheets) for fault in each.faults()))
    refuse(rule_columns.faults)
    with _in_link_file(options):
        refuse(fault for each in link_file for fault in each.faults())
    tell_size(problem)
    check_totals(table, numbers)
    if not has_precedence:
        log.warning(
            "No predecessors were found, so tasks may go in any order. "
            "--column after=HEADER or --links FILE names them."
        )
    return problem


def _task_sheet(sheets: Sequence[Sheet], options: TableOptions) -> tuple[Sheet, Header]:
    if options.sheet is not None:
        names = [sheet.name for sheet in sheets]
        sheets = [sheet for sheet in sheets if sheet.name.strip().casefold() == options.sheet.strip().casefold()]
        if not sheets:
            raise InputError(
                f"--sheet: no sheet of tasks is {shown(options.sheet)}. {suggestion(options.sheet, names)}"
            )
    headers = dict(upright(sheet, options) for sheet in sheets if sheet.head and (options.sheet or not sheet.is_hidden))
    if not headers:
        hint = " Hidden sheets are read only with --sheet." if any(sheet.is_hidden for sheet in sheets) else ""
        raise InputError(f"The table is empty.{hint}")
    tables = [sheet for sheet, header in headers.items() if header.is_of_tasks]
    if len(tables) > 1:
        readings = " or ".join(repr(each.name) for each in tables)
        flags = " or ".join(f"--sheet {quoted(each.name)}" for each in tables)
        raise InputError(f"The tasks could be on sheet {readings}. Choose with {flags}.")
    sheet = tables[0] if tables else max(headers, key=lambda each: (headers[each].has_times, headers[each].score))
    return sheet, headers[sheet]


def _link_file(options: TableOptions) -> list[Sheet]:
    if options.links is None:
        return []
    with _in_link_file(options):
        data = read_bytes(Path(options.links))
        if data.startswith(WORKBOOK_SIGNATURES):
            return workbook_sheets(data)
        return [link_sheet(data, options)]


def _in_link_file(options: TableOptions) -> AbstractContextManager[None]:
    return inside(f"--links {options.links}")


def _named_in(sheets: Sequence[Sheet]) -> set[str]:
    return words_in_lists(cell for sheet in sheets for row in sheet.rows() for cell in row.cells.values())


def _tell_sheets(sheets: Sequence[Sheet], linking: Sheet | None, unit: str | None) -> None:
    if linking:
        log.info("Read precedence from %s.", linking.place(linking.head[0].number))
    if unused := [f"{sheet.name!r}{' (hidden)' * sheet.is_hidden}" for sheet in sheets if sheet is not linking]:
        log.info("Sheets not used: %s.", ", ".join(unused))
    if unit not in (None, "s"):
        log.info("Times are in %s, and so is --cycle-time.", unit)
