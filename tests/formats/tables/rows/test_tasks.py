import pytest

from tests.formats.refusals import refused
from tests.formats.tables.samples import read_text


@pytest.mark.parametrize(
    ("text", "phrase"),
    [
        ("Task,Time,Robot\nA,4,1\nB,5,\nC,7,1\n", "--column 'ignore=Robot'"),
        ("Task,Manual,Takes\nA,1,4\nB,0,5\nC,1,7\n", "--column 'ignore=Manual'"),
        ("No,Name,Time\n1,,\n2,,\n", "blank form"),
        ("12\n17.5\n26\n", "bare list"),
        ("Time\n12\n17.5\n", "bare list"),
    ],
)
def test_what_holds_no_times(tmp_path, text, phrase):
    with refused(phrase):
        read_text(tmp_path, text)


@pytest.mark.parametrize("gap", ["", "\n"])
def test_an_odd_task_does_not_end_the_table(tmp_path, gap):
    with refused("'abc' is not a number"):
        read_text(tmp_path, f"Task,Time\nFit,4\nGlue,5\n{gap}Pack,abc\nShip,3\n")
    assert len(read_text(tmp_path, f"Task,Time\n1,4\n2,5\n{gap}Pack,3\n").tasks) == 3


def test_ones_under_a_unit_are_told_with_both_readings(tmp_path, caplog):
    read_text(tmp_path, "Task,Manual (s),Cobot (s)\nA,14,1\nB,20,\nC,9,1\n")
    assert "--column 'ignore=Cobot (s)'" in caplog.text and "--column 'robot=Cobot (s)'" in caplog.text
