from dataclasses import replace

import pytest

from hrcjax.model.problem import Line, Mode, Problem, Task
from hrcjax.model.timetable import Plan, Step, timetable
from hrcjax.report import wording
from hrcjax.report.figures import key_figures, missing_figures
from hrcjax.report.view import view
from tests.lines import HUMAN, RESOURCES, mixed_result, result_of, sharing_result, small_result
from tests.problems import with_line


def figures(result):
    return {figure.label: figure for figure in key_figures(view(result, 1))}


@pytest.mark.parametrize(("unit", "hourly", "kwh"), [("s", 72, "0.005278"), ("min", 1.2, "0.3167"), ("h", 0.02, "19")])
def test_the_time_unit_gives_output_and_kwh(unit, hourly, kwh):
    result = small_result()
    found = figures(replace(result, problem=replace(result.problem, line=replace(result.problem.line, time_unit=unit))))
    assert found["Output per hour"].value == pytest.approx(hourly)
    assert f"{kwh} kWh" in found["Energy"].remark
    assert found["Cycle time"].remark == f"meets the takt of 60 {unit}, with 10 {unit} to spare"


def test_without_a_unit_the_assumption_is_stated():
    found = figures(sharing_result())
    assert (found["Output per hour"].shown, found["Output per hour"].remark) == (
        "300",
        "pieces, if the times are seconds",
    )
    assert "kWh" not in found["Energy"].remark and "Carbon" not in found
    assert missing_figures(view(sharing_result(), 1)).endswith(": carbon.")


def test_one_idle_person_of_two_lowers_the_peoples_figure_alone():
    tasks = Task("a", (Mode(HUMAN, 41),)), Task("b", (Mode(HUMAN, 7),))
    problem = Problem(Line(cycle_time=50, max_humans=2), RESOURCES[:1], tasks)
    line = timetable(problem, [Plan(HUMAN * 2, [Step(0, 0, (0,)), Step(1, 0, (1,))])])
    found = figures(result_of(problem, [line]))
    assert [found[label].value for label in ("Efficiency", "Load against takt", "Labour utilisation")] == [
        100,
        82,
        58.54,
    ]
    assert found["Labour utilisation"].remark.endswith("48.0% at the takt")
    assert "Load against takt" not in figures(sharing_result())


def test_a_line_over_the_takt_does_not_meet_it():
    result = small_result()
    found = figures(replace(result, problem=with_line(result.problem, cycle_time=46.5)))
    assert found["Cycle time"].remark == "misses the takt of 46.5 s by 3.5 s"


def test_fractions_are_shown_short_but_never_as_nothing():
    values = (157 / 3, 1 / 3, 1 / 3000, 1e-12)
    assert [wording.shown(mixed_result().problem, value) for value in values] == ["52.33", "0.333", "0.000333", "0"]
    assert wording.shown(small_result().problem, 12.34567) == "12.34567"
