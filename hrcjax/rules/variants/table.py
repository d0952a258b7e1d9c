"""The sheet is read in `tables/demands.py`, before the task table, whose headers name the variants."""

from collections.abc import Iterator

from hrcjax.formats.rules.rule import Cells, OwnSheet, Rule, Setting
from hrcjax.formats.tables.common.quoting import as_text
from hrcjax.formats.tables.values.forms import Form
from hrcjax.model.problem import Problem


def _rows(problem: Problem) -> Iterator[Cells]:
    return ([as_text(variant.name), variant.demand] for variant in problem.variants)


RULE = Rule(
    guide={
        "Variants": [
            "The products that share the line, if there are several. Only the ratio of the demands matters.",
            "In Tasks, head their times human@NAME, robot@NAME and both@NAME. 0: that variant lacks the task.",
        ],
        "Modes": ["variant: a way with a time for each variant has a row for each, one under the other."],
    },
    settings={"drift": Setting("time", "How far any one variant may overrun the cycle. Blank: only the means bind.")},
    sheet=OwnSheet("Variants", Form(("variant", "demand")), None, _rows),
)
