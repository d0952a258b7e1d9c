from datetime import date, time, timedelta

import pytest

from tests.formats.refusals import refused
from tests.formats.tables.samples import HEADER, LINE, changed, outline, read_book, read_text


def times(problem):
    return [mode.time for task in problem.tasks for mode in task.modes]


def column(*cells, header="time"):
    return [["id", header], *([number, cell] for number, cell in enumerate(cells, 1))]


@pytest.mark.parametrize(
    ("cells", "expected", "unit"),
    [
        (["21,5", "1.234", "1.234,5", "1 200"], [21.5, 1234, 1234.5, 1200], None),
        (["21.5", "1,234", "1'200.5", "2.125"], [21.5, 1234, 1200.5, 2.125], None),
        (["0,125", "1,250", ",5", "1e2", "１２"], [0.125, 1.25, 0.5, 100, 12], None),
        (["14 s", "21,5sec.", "9"], [14, 21.5, 9], "s"),
        (["1.5 min", "2 minutes"], [1.5, 2], "min"),
        (["1.5 min", "14 s", "1m 30s", "500 ms", "1'30''"], [90, 14, 90, 0.5, 90], "s"),
        (["1:30", "0:21,5", "00:01:30.5", "45"], [90, 21.5, 90.5, 45], "s"),
    ],
)
def test_spellings(tmp_path, cells, expected, unit):
    problem = read_text(tmp_path, column(*cells))
    assert (times(problem), problem.line.time_unit) == (expected, unit)


@pytest.mark.parametrize("cannot", ["-", "–", "n/a", "N/A", "NaN", "-1", "-1.0", "none", "Inf", " "])
def test_ways_to_say_cannot(tmp_path, cannot):
    assert outline(read_text(tmp_path, [HEADER, *changed(robot=[22, 30, cannot, cannot, 35])])) == LINE


def test_units_in_headers(tmp_path):
    assert times(read_text(tmp_path, "id,Human (min),Robot (s)\n1,0.35,30\n")) == [21, 30]
    assert times(read_text(tmp_path, column(1000, header="Time [TMU]"))) == [36]
    assert times(read_text(tmp_path, column(50, header="Time (1/100 min)"))) == [30]
    assert times(read_text(tmp_path, column(1.5, header="Minutes"))) == [1.5]
    assert times(read_text(tmp_path, column(1.5, header="Minutes"), time_unit="s")) == [90]


@pytest.mark.parametrize(
    ("table", "phrases", "flags", "expected"),
    [
        (column("1.234", 5), ["1.234 or 1234", "--decimal point"], {"decimal": "comma"}, [1234, 5]),
        (column("1,234", 5), ["1.234 or 1234", "--decimal comma"], {"decimal": "comma"}, [1.234, 5]),
        (column("2 min", 45), ["row 3", "min or s", "--time-unit"], {"time_unit": "s"}, [120, 45]),
        ("id,human,robot\n1,4,0\n", ["row 2, column C", "--zero cannot"], {"zero": "cannot"}, [4]),
        ("id,human,robot\n1,4,0\n", ["--zero time"], {"zero": "time"}, [4, 0]),
    ],
)
def test_two_readings_and_the_flag_that_settles_them(tmp_path, table, phrases, flags, expected):
    with refused(*phrases):
        read_text(tmp_path, table)
    assert times(read_text(tmp_path, table, **flags)) == expected


def test_a_point_between_commas_is_a_decimal_mark(tmp_path):
    assert times(read_text(tmp_path, "id,time\n1,1.234\n")) == [1.234]


@pytest.mark.parametrize(
    "cell", ["3O", "-33", "10-12", "5 s 6 s", "1,2,3", "12 kg", "1:75", "x", "1_0", "1e999", "#N/A"]
)
def test_what_is_no_time(tmp_path, cell):
    with refused("row 3, column B", cell):
        read_text(tmp_path, column(4, cell))


def test_a_column_whose_only_time_is_mistyped_is_not_dropped(tmp_path):
    with refused("row 2, column C", "about 6"):
        read_text(tmp_path, "id,human,robot\n1,4,about 6\n")


def test_clock_cells_are_seconds(tmp_path):
    cells = (time(0, 1, 30), "mm:ss"), (21.5 / 86400, "mm:ss.0"), timedelta(1, 1), (time(0, 0, 9), "h:mm:ss AM/PM")
    assert times(read_book(tmp_path, column(*cells))) == [90, 21.5, 86_401, 9]


def test_a_unit_in_the_number_format(tmp_path):
    assert times(read_book(tmp_path, column((1.5, '0.0 "min"'), (14, r"0\ \s")))) == [90, 14]


def test_a_typed_clock_that_the_spreadsheet_took_for_hours(tmp_path):
    table = column((time(1, 30), "h:mm"))
    with refused("5400 s", "90 s", "--clock m:s"):
        read_book(tmp_path, table)
    assert times(read_book(tmp_path, table, clock="m:s")) == [90]
    assert times(read_book(tmp_path, table, clock="h:m")) == [5400]


def test_a_time_that_became_a_date(tmp_path):
    with refused("sheet 'Study', row 3, column B", "12.5", "date"):
        read_book(tmp_path, column(4, date(2024, 5, 12)))
