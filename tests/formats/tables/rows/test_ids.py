from datetime import date

import pytest

from tests.formats.refusals import refused
from tests.formats.tables.samples import HEADER, LINE, changed, outline, read_book, read_text


@pytest.mark.parametrize(
    "cell",
    [
        "2,3",
        "2 3",
        "2|3",
        "2/3",
        "2 & 3",
        "2+3",
        "2 and 3",
        "2 und 3",
        "2、3",
        "2\n3",
        "[2, 3]",
        "['2', '3']",
        "(2,3,)",
        "{2,3}",
        "2.0, 3.0",
        "02;03",
        "#2 #3",
        "2-3",
        "2FS,3FS",
        "Task 2, Task 3",
        "2;3;2;",
    ],
)
def test_punctuation_of_lists(tmp_path, cell):
    assert outline(read_text(tmp_path, [HEADER, *changed(predecessors=["-", 1, "0", cell, 4])])) == LINE


def test_zero_is_a_task_where_there_is_one(tmp_path):
    rows = changed(id=range(5), predecessors=["[]", 0, "none", "1,2", 3])
    assert outline(read_text(tmp_path, [HEADER, *rows])) == LINE


@pytest.mark.parametrize(
    ("ids", "links"),
    [
        (["Op 10", "Op 20", "Op 30", "Op 40", "Op 50"], [None, "op 10", None, "Op 20, Op 30", "Op 40"]),
        (["1-1", "1-2", "1/3", "2-1", "2-2"], [None, "1-1", None, "1-2,1/3", "2-1"]),
        (["1.1", "1.10", "1.2", "2", "3"], [None, "1.1", None, "1.10 1.2", "2"]),
        (["NA", "a", "A", "T", "None"], [None, "NA", None, "a,A", "T"]),
        ([(n, "000") for n in (10, 20, 30, 40, 50)], [None, 10, None, "020, 030", "040"]),
        ([1.1, 1.2, 1.3, 2.1, 2.2], [None, 1.1, None, "1.2, 1.30", 2.1]),
        ([date(2025, 1, d) for d in range(1, 6)], [None, date(2025, 1, 1), None, "1-2; 1-3", date(2025, 1, 4)]),
        (["1.1", "1.2", "1.3", "1.4", "1.5"], [None, date(2025, 1, 1), None, "1.2; 1.3", date(2025, 4, 1)]),
    ],
)
def test_kinds_of_id(tmp_path, ids, links):
    assert outline(read_book(tmp_path, [HEADER, *changed(id=ids, predecessors=links)])) == LINE


def test_ids_keep_the_zeros_that_their_cells_show(tmp_path):
    problem = read_book(tmp_path, [["id", "time"], [(7, "000"), 4], [(1.1, "0.00"), 4]])
    assert [task.id for task in problem.tasks] == ["007", "1.10"]


@pytest.mark.parametrize(("cell", "phrases"), [(2.3, ["2.3", "2,3", "number"]), (date(2025, 2, 3), ["2-3", "date"])])
def test_a_list_that_the_spreadsheet_changed(tmp_path, cell, phrases):
    with refused("row 5, column F", *phrases):
        read_book(tmp_path, [HEADER, *changed(predecessors=[None, 1, None, cell, 4])])


def test_a_number_that_could_be_two_ids(tmp_path):
    with refused("1.1 or 1.10"):
        read_book(tmp_path, [["id", "time", "after"], ["1.1", 4], ["1.10", 4], ["2", 4, 1.1]])


def test_dates_that_could_be_two_ids(tmp_path):
    with refused("1.2", "2.1", "dates"):
        read_book(tmp_path, [["id", "time", "after"], [date(2025, 1, 2), 4], [date(2025, 2, 1), 4], ["x", 4, "1.2"]])


def test_a_dash_may_be_a_range_or_a_list(tmp_path):
    text = "id,time,after\n1,4,\n2,4,\n3,4,\n4,4,1-3\n"
    with refused("--dash range", "--dash list"):
        read_text(tmp_path, text)
    assert read_text(tmp_path, text, dash="range").tasks[3].after == ("1", "2", "3")
    assert read_text(tmp_path, text, dash="list").tasks[3].after == ("1", "3")
    assert read_text(tmp_path, text.replace("-", "..")).tasks[3].after == ("1", "2", "3")
