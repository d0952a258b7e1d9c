from collections.abc import Iterator
from typing import Any

from hrcjax.formats.rules.rule import Cells, Groups, OwnSheet, Rule, Setting, pairs
from hrcjax.formats.tables.common.quoting import as_item
from hrcjax.formats.tables.rows.ids import TaskIds
from hrcjax.formats.tables.values.forms import Book, Form, Record, names_of, plain_text
from hrcjax.model.faults import shown
from hrcjax.model.problem import Problem


def stock(book: Book) -> dict[str, int]:
    tools: dict[str, int] = {}
    for record in book.records("Tools"):
        if (tool := record.need("tool", plain_text)) in tools:
            record.fault("tool", f"the tool {shown(tool)} is there twice.")
        elif tool is not None:
            tools[tool] = record.need("units", book.numbers.whole) or 0
    return tools


def _incompatible(book: Book, ids: TaskIds, records: list[Record]) -> list[Any]:
    return pairs("incompatible_tools", records, names_of(stock(book), "tool"))


def _rows(problem: Problem) -> Iterator[Cells]:
    return ([as_item(tool), units] for tool, units in problem.tools.items())


RULE = Rule(
    guide={
        "Rules": ["incompatible_tools: two tools that never share a station."],
        "Tools": ["The tools that Modes names. A station that uses a tool takes one of its units."],
    },
    settings={"max_tools": Setting("whole", "Most tool types on one station's robot. Blank: any number.")},
    groups=Groups("incompatible_tools", _incompatible),
    sheet=OwnSheet("Tools", Form(("tool", "units")), lambda book, *_: {"tools": stock(book)}, _rows),
)
