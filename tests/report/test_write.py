"""Every report, on random mixes of the plant rules."""

import pytest

from hrcjax import write_report
from hrcjax.model.measure import busy_times
from hrcjax.report.terminal import print_result
from hrcjax.report.view import view
from tests.brute_force import brute_force
from tests.lines import result_of
from tests.problems import random_plant_rules, random_problem


@pytest.mark.parametrize("seed", range(16))
def test_any_line_can_be_reported(seed, tmp_path):
    problem = random_problem(seed, 4, random_plant_rules(seed))
    if not (lines := brute_force(problem, ("cycle_time",))):
        pytest.skip("this problem has no line")
    result = result_of(problem, lines)
    line = view(result, 1)
    assert line.humans + line.robots == result.best.num_operators
    for shown, station in zip(line.stations, result.best.stations, strict=True):
        assert [operator.busy for operator in shown.operators] == pytest.approx(
            [*map(float, busy_times(problem, station))]
        )
    print_result(result)
    for suffix in ("html", "xlsx", "csv"):
        write_report(result, tmp_path / f"line.{suffix}")
