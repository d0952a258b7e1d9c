import pytest
from typer.main import get_command

import hrcjax
from hrcjax.cli.app import app
from hrcjax.rules.today.line import todays_line
from tests.formats.refusals import refused
from tests.formats.tables.samples import HEADER, LINE, ROWS, outline, read_book, read_text

UNSORTED = ["Prepare", "Prepare", "Glue", "Close", "Test"]


def table(*columns):
    """The sample line, with further columns that each open with their header."""
    return [[*row, *(column[n] for column in columns)] for n, row in enumerate([HEADER, *ROWS])]


def field(problem, name):
    assert outline(problem) == LINE
    return [getattr(task, name) for task in problem.tasks]


@pytest.mark.parametrize(
    ("cells", "today", "names"),
    [
        ([1, 1, 2, 4, None], [1, 1, 2, 4, None], ()),
        ([10, 10, 20, "new", 100], [1, 1, 2, None, 3], ("10", "20", "100")),
        (["WS9", "ws 09", "WS100", "WS10", "-"], [1, 1, 3, 2, None], ("WS9", "WS10", "WS100")),
        (
            ["Line A-3", "Line B-1", "Line A-10", None, None],
            [1, 3, 2, None, None],
            ("Line A-3", "Line A-10", "Line B-1"),
        ),
        (["B", "A", "A", "C", "C"], [2, 1, 1, 3, 3], ("A", "B", "C")),
        (["OP10", "OP10a", "OP10b", "OP20", "OP20"], [1, 2, 3, 4, 4], ("OP10", "OP10a", "OP10b", "OP20")),
        (["1 Set", "1 Set", "2 Glue", "3 Close", "3 Close"], [1, 1, 2, 3, 3], ("1 Set", "2 Glue", "3 Close")),
    ],
)
def test_todays_stations_sort(tmp_path, cells, today, names):
    problem = read_text(tmp_path, table(["Station", *cells]))
    assert (field(problem, "today"), problem.line.station_names) == (today, names)


@pytest.mark.parametrize(
    "cells",
    [
        UNSORTED,
        ["1L", "1R", "2L", "2R", "2R"],
        ["P1", "P2", "A1", "T1", "T1"],
        ["I", "II", "III", "IV", "V"],
        [1, 1, "1/2", 2, 2],
        ["WS1", None, None, "WS2", None],
    ],
)
def test_stations_without_an_order_are_left_out_unless_moves_are_asked_for(tmp_path, caplog, cells):
    rows = table(["Station", *cells])
    assert not read_text(tmp_path, rows).has_today
    assert "Left out 'Station'" in caplog.text
    for flags in ({"max_moves": 2}, {"objectives": "cycle_time, moves"}):
        with refused("study.csv: row 1, column G", "--station-order"):
            read_text(tmp_path, rows, **flags)


def test_the_command_line_knows_what_its_objectives_need(tmp_path):
    read_text(tmp_path, table(["Station", *UNSORTED]))
    with refused("do not sort into an order"):
        arguments = [str(tmp_path / "study.csv"), "--stations", "3", "--objectives", "moves"]
        get_command(app).commands["solve"].main(arguments, standalone_mode=False)


def test_a_flag_gives_the_order(tmp_path):
    rows = table(["Arbeitsplatz", *UNSORTED])
    problem = read_text(tmp_path, rows, station_order="prepare, Spare,Glue,Close,Test", max_moves=1)
    assert field(problem, "today") == [1, 1, 3, 4, 5]
    with refused("row 6, column G: --station-order lacks the station 'Test'"):
        read_text(tmp_path, rows, station_order=["Prepare", "Glue", "Close"])
    with refused("--column today=HEADER"):
        read_text(tmp_path, table(), station_order="Prepare")


def test_two_columns_for_a_role(tmp_path):
    rows = table(["Station", 1, 1, 2, 2, 3], ["Current station", 1, 2, 2, 3, 3])
    with refused("--column 'today=Current station'"):
        read_text(tmp_path, rows, max_moves=1)
    assert field(read_text(tmp_path, rows, column="today=Current station"), "today") == [1, 2, 2, 3, 3]


@pytest.mark.parametrize("header", ["Machine", "M/C type", "Maschine", "Tipo de máquina", "设备", "Machine(s)"])
def test_machines(tmp_path, header):
    problem = read_text(tmp_path, table([header, "Overlock", "overlock.", "Manual", "-", "SNLS 301"]))
    assert field(problem, "machine") == ["Overlock", "Overlock", None, None, "SNLS 301"]


@pytest.mark.parametrize("header", ["Machine", "Machine (s)", "Machine time"])
def test_a_machines_times_are_no_kinds(tmp_path, header):
    assert set(field(read_text(tmp_path, table([header, 4, 2.5, None, 0, 7])), "machine")) == {None}


@pytest.mark.parametrize(
    "column", [["Side (L/R/E)", "L", "r", "E", None, "Left"], ["Seite", "links", "rechts", "egal", "-", "li."]]
)
def test_sides(tmp_path, column):
    assert field(read_text(tmp_path, table(column)), "side") == ["left", "right", None, None, "left"]


def test_copies(tmp_path):
    assert field(read_book(tmp_path, table(["Max copies", None, 1, "-", 3, 2])), "copies") == [1, 1, 1, 3, 2]


def test_strain_goes_with_the_human(tmp_path):
    rows = table(["Operator strain", 3, "4,5", None, 6, 9], ["strain:both", None, None, None, 0, None])
    strains = [[mode.strain for mode in modes] for modes in field(read_text(tmp_path, rows), "modes")]
    assert strains == [[3, None], [4.5, None, 4.5], [None], [6, 0], [None]]


@pytest.mark.parametrize(
    ("column", "flags", "phrase"),
    [
        (["Side", "L", "top", "R", "L", "L"], {"layout": "two-sided"}, "row 3, column G: 'top' is no side"),
        (["Lado", "E", "D", "E", "D", "D"], {"layout": "two-sided"}, "esquerda"),
        (["Strain", 1, "high", 2, 2, 2], {"max_strain": 9}, "row 3, column G: 'high' is not a number"),
        (["Strain", 1, -2, 2, 2, 2], {"objectives": ["strain"]}, "negative"),
        (["Copies", 1, 7, 1, 1, 1], {"column": "copies=Copies"}, "from 1 to 6, not 7"),
        (["Machine", 301, 504, 301, 301, 301], {"max_machines": 1}, "--column machine="),
    ],
)
def test_a_column_that_is_not_understood_is_left_out_unless_needed(tmp_path, caplog, column, flags, phrase):
    assert read_text(tmp_path, table(column)) == read_text(tmp_path, table())
    assert phrase in caplog.text
    with refused(phrase):
        read_text(tmp_path, table(column), **flags)


def test_a_limit_on_the_sheet_line_needs_its_column_too(tmp_path):
    with refused("--station-order"):
        read_book(tmp_path, {"Study": table(["Station", *UNSORTED]), "Line": [["Setting", "Value"], ["max moves", 2]]})


def test_the_example_is_a_valid_and_uneven_line():
    problem = hrcjax.read("mixed-line")
    line = todays_line(problem)
    hrcjax.verify(problem, line)
    assert line.cycle_time == pytest.approx(0.5 * 78 + 0.3 * 91 + 0.2 * 134)  # the sums of WS20 for the three models
    assert problem.line.station_names == ("WS10", "WS20", "WS30", "WS40", "WS50")
