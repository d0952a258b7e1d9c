from dataclasses import replace

import pytest

from hrcjax.model.problem import Line, Mode, Problem, Task
from hrcjax.model.timetable import Plan, Step, timetable
from hrcjax.report.cobots import answers, print_sweep
from tests.lines import BOTH, HUMAN, RESOURCES, ROBOT, result_of

# Two tasks that take a human 50 and a cobot 60, or both together 40.
MODES = Mode(HUMAN, 50), Mode(ROBOT, 60), Mode(BOTH, 40)
PROBLEM = Problem(Line(cycle_time=60, time_unit="s"), RESOURCES, (Task("a", MODES), Task("b", MODES)))


def line(*plans):
    return result_of(PROBLEM, [timetable(PROBLEM, plans)], objectives=("num_stations",), status="optimal")


MANUAL = line(*(Plan(HUMAN, [Step(task, 0, (0,))]) for task in (0, 1)))
TOGETHER = line(*(Plan(BOTH, [Step(task, 2, (0, 1))]) for task in (0, 1)))
SIDE_BY_SIDE = line(Plan(BOTH, [Step(0, 0, (0,)), Step(1, 1, (1,))]))
IMPOSSIBLE = replace(MANUAL, solutions=(), status="infeasible", notes=("Task a is too long.",))


@pytest.mark.parametrize(
    ("without", "result", "answer"),
    [
        (MANUAL, TOGETHER, "cuts the cycle time from 50 to 40 s (25.0% more output)."),
        (MANUAL, SIDE_BY_SIDE, "saves 1 station and 1 human."),
        (
            SIDE_BY_SIDE,
            TOGETHER,
            "cuts the cycle time from 60 to 40 s (50.0% more output), with 1 more station and 1 more human.",
        ),
        (
            replace(MANUAL, status="feasible"),
            SIDE_BY_SIDE,
            "saves 1 station and 1 human. The row above is not proven, so the gain may be smaller.",
        ),
        (MANUAL, MANUAL, "buys nothing in the best line found."),
        (IMPOSSIBLE, TOGETHER, "makes the line possible."),
        (replace(IMPOSSIBLE, status="unknown"), TOGETHER, "gives the first line found."),
        (IMPOSSIBLE, IMPOSSIBLE, "gives no line. No line exists within the limits. Task a is too long."),
    ],
)
def test_answers(without, result, answer):
    assert answers([without, result])[-1] == f"Cobot 1 {answer}"


def test_the_table_has_a_row_for_each_count(capsys):
    print_sweep([IMPOSSIBLE, SIDE_BY_SIDE])
    text = " ".join(capsys.readouterr().out.split())
    assert (
        "0 - - - - - - infeasible 1 1 1 1 0 60 60.0 optimal Without a cobot: No line exists within the limits." in text
    )
