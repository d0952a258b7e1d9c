import pytest

from tests.formats.refusals import refused
from tests.formats.tables.samples import read_text


@pytest.mark.parametrize("rows", ["A,4,23 B,9,28 C,19,38 Total,19,19", "A,4,5 B,9,8 C,16,16 D,19,20 E,31,30 F,40,42"])
def test_cumulative_readings_are_refused(tmp_path, rows):
    with refused("cumulative stopwatch readings"):
        read_text(tmp_path, "\n".join(["Task,Obs 1,Obs 2", *rows.split()]))


@pytest.mark.parametrize("others", ["Median,Max time", "Min time,Max time"])
def test_the_mean_is_taken_before_other_statistics(tmp_path, others):
    problem = read_text(tmp_path, f"Task,{others},Mean\nA,4,9,5\nB,6,8,7\n")
    assert [task.modes[0].time for task in problem.tasks] == [5, 7]
