"""The sheet Tools, the tools of each mode, and the pairs of incompatible tools."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from hrcjax.formats.tables.common.quoting import as_item, as_list, plain_text
from hrcjax.formats.tables.common.sheet import Value
from hrcjax.formats.tables.hooks import GroupRows, ModeColumn, RowValues, RuleSheet, Setting, TableHooks, pairs
from hrcjax.formats.tables.rows.ids import TaskIds
from hrcjax.formats.tables.values.forms import Form, FormSheets, names_of
from hrcjax.model.faults import shown
from hrcjax.model.problem import Problem


def _units_by_tool(book: FormSheets) -> dict[str, int]:
    tools: dict[str, int] = {}
    for row in book.rows("Tools"):
        if (tool := row.need("tool", plain_text)) in tools:
            row.fault("tool", f"the tool {shown(tool)} is there twice.")
        elif tool is not None:
            tools[tool] = row.need("units", book.numbers.whole) or 0
    return tools


def _tools_parser(book: FormSheets) -> Callable[[Value], tuple[str, ...]]:
    return names_of(_units_by_tool(book), "tool")


def _read(problem: Problem, book: FormSheets, ids: TaskIds) -> Problem:
    return replace(problem, tools=_units_by_tool(book))


def _rows(problem: Problem) -> Iterator[RowValues]:
    return ([as_item(tool), units] for tool, units in problem.tools.items())


HOOKS = TableHooks(
    not_readings=["tool"],
    mode_columns=[ModeColumn("tools", lambda problem, task, mode: as_list(mode.tools), _tools_parser, is_text=True)],
    settings={"max_tools": Setting("whole", "Most tool types on one station's robot. Blank: any number.")},
    groups=[
        GroupRows("incompatible_tools", lambda book, ids, rows: pairs("incompatible_tools", rows, _tools_parser(book)))
    ],
    sheets=[RuleSheet("Tools", Form(("tool", "units")), _rows, _read)],
    guide={
        "Rules": ["incompatible_tools: two tools that never share a station."],
        "Tools": ["The tools that Modes names. A station that uses a tool takes one of its units."],
    },
)
