import pytest

from tests.formats.refusals import refused
from tests.formats.tables.samples import HEADER, LINE, ROWS, outline, read_text


@pytest.mark.parametrize(
    "header",
    [
        [["Id", "Name", "Time (min)", None, None, "Predecessors"], [None, None, "Human", "Robot", "Both", None]],
        [[None, None, "Time (min)"], HEADER],
        [HEADER, [None, None, "[min]", "[min]", "[min]", None]],
    ],
)
def test_a_header_of_two_rows(tmp_path, header):
    problem = read_text(tmp_path, [*header, *ROWS])
    assert (outline(problem), problem.line.time_unit) == (LINE, "min")


def test_a_table_without_a_header(tmp_path):
    with refused("--column"):
        read_text(tmp_path, ROWS)
    letters = dict(zip(["id", "name", "human", "robot", "both", "after"], "ABCDEF", strict=True))
    assert outline(read_text(tmp_path, ROWS, column=letters)) == LINE
