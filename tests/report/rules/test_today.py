import re
from dataclasses import replace
from html import unescape

import pytest
from openpyxl import load_workbook

from hrcjax.formats.flags import with_robots
from hrcjax.model.problem import Line, Mode, Problem, Resource, Task
from hrcjax.model.result import Result
from hrcjax.model.timetable import Plan, Step, timetable
from hrcjax.report.page import page
from hrcjax.report.terminal import print_result
from hrcjax.report.view import LineView, view
from hrcjax.report.write import write_report
from hrcjax.rules.today.comparison import TodaysLine
from tests.lines import BOTH, HUMAN, RESOURCES, ROBOT, by_hand, rebalanced_result, two_sided_result
from tests.problems import with_line, with_task


def compared(problem, *stations):
    return TodaysLine(problem), LineView(problem, timetable(problem, by_hand(*stations)))


def test_a_closed_station_leaves_the_others_their_names():
    result = rebalanced_result(names=())
    before, line = TodaysLine(result.problem), view(result, 1)
    assert [station.title for station in line.stations] == ["Station 1", "Station 3"]
    assert [(pair.name, pair.before.load, pair.change) for pair in before.pairs(line)] == [
        ("1", 70, ""),
        ("2", 10, "closed"),
        ("3", 30, ""),
    ]
    assert (
        before.gain(line) == "2 moves: cycle time from 70 to 65 s (7.7% more output), 1 station fewer, 1 human fewer."
    )
    assert [(move.id, move.source, move.target) for move in before.moves(line)] == [
        ("b", "1", "3"),
        ("c", "2", "3"),
        ("f", "(new task)", "3"),
    ]


def test_a_new_station_gets_a_name_that_is_free():
    before, line = compared(rebalanced_result(names=("A", "New 1", "C")).problem, [0, 1], [4], [2], [3])
    assert [station.name for station in line.stations] == ["A", "New 2", "New 1", "C"]
    assert before.station_changes(line) == ["New 2 is a new station, after A."]
    assert before.gain(line) == "0 moves: the same cycle time, 1 more station, 1 more human."


def test_a_slower_line_is_no_gain():
    before, line = compared(rebalanced_result().problem, [0, 1, 2, 3, 4])
    assert "from 70 to 115 s (39.1% less output)" in before.gain(line)


def test_neither_a_new_task_nor_a_limit_hides_a_broken_rule():
    problem = with_task(rebalanced_result(cycle_time=66).problem, "c", after=("d",))
    before, line = compared(with_line(problem, stations=2), [0], [1, 3, 2, 4])
    assert before.caveats(line) == [
        "Today's line is incomplete: its figures leave out 1 new task.",
        "Today's line breaks a rule. precedence: task 'c' at WS20 starts before task 'd' at WS30 has ended.",
        "Today's line misses the takt of 66 s.",
    ]


def test_a_complete_and_valid_line_has_no_caveats():
    before, line = compared(with_task(rebalanced_result().problem, "f", today=3), [0], [1, 2], [3, 4])
    assert before.caveats(line) == []


def test_a_task_that_falls_away_is_listed():
    problem = replace(rebalanced_result().problem, alternatives=((("d",), ("f",)),))
    before, line = compared(problem, [0, 1], [2], [4])
    assert [move[:4] for move in before.moves(line)] == [
        ("f", "", "(new task)", "WS30"),
        ("d", "", "WS30", "(no longer done)"),
    ]


def test_a_pin_is_an_aim_and_no_rule_that_todays_line_breaks():
    problem = with_task(with_task(rebalanced_result().problem, "f", today=3), "b", stations=(2,))
    before, line = compared(problem, [0], [1, 2], [3, 4])
    assert before.is_known and before.caveats(line) == []


def with_cobot(work="parallel", **line):
    """Today a person does a and c at station 1 beside the cobot's b. Both do d together at station 2."""
    modes = {"a": (21.5, 40, None), "b": (33, 26.5, None), "c": (9, None, None), "d": (31, None, 17.5)}
    teams = {"b": ROBOT, "d": BOTH[::-1]}
    tasks = tuple(
        Task(
            id,
            tuple(Mode(by, time) for by, time in zip((HUMAN, ROBOT, BOTH), times, strict=True) if time),
            today=1 + (id == "d"),
            today_by=teams.get(id, ()),
        )
        for id, times in modes.items()
    )
    return Problem(Line(3, work=work, time_unit="s", **line), RESOURCES, tasks)


@pytest.mark.parametrize(
    ("work", "load", "words"), [("parallel", 30.5, "side by side"), ("sequential", 57, "at a time")]
)
def test_todays_teams_work_as_the_line_says(work, load, words):
    before = TodaysLine(with_cobot(work))
    assert [station.load for station in before.line.stations] == [load, 17.5]
    assert (before.is_known, before.line.humans, before.line.robots) == (True, 2, 2) and words in before.basis


def test_a_joint_pair_starts_together_today():
    before = TodaysLine(replace(with_cobot(), joint=(("c", "b"),)))
    assert before.line.stations[0].load == 48 and before.caveats(before.line) == []


def two_sided():
    problem = two_sided_result().problem
    return replace(problem, tasks=tuple(replace(task, today=1) for task in problem.tasks))


def with_second_person(problem):
    problem = replace(problem, resources=(*problem.resources, Resource("temp", "human")))
    return with_task(problem, "c", modes=(Mode(HUMAN, 9), Mode(("temp",), 12)))


@pytest.mark.parametrize(
    ("problem", "reason"),
    [
        (with_second_person(with_cobot()), "Task 'c' could be done today by 'human' or 'temp'."),
        (with_task(with_second_person(with_cobot()), "c", today_by=("temp",)), "max_humans: station 1 has 2, above 1"),
        (with_robots(with_cobot(), 1), "count: the line uses 2 of 'cobot', but has 1"),
        (with_cobot(max_robots=0), "max_robots: station 1"),
        (with_cobot(budget=0), "budget: "),
        (with_cobot("single"), "is not done by the one team of station 1"),
        (two_sided(), "on either side"),
    ],
)
def test_no_report_claims_a_gain_over_a_guessed_or_impossible_crew(problem, reason, tmp_path, capsys):
    sides = ("left",) * (problem.line.layout == "two-sided")
    plans = [Plan(HUMAN, [Step(task, 0, (0,))], sides=sides) for task in range(len(problem.tasks))]
    result = Result(problem, ("cycle_time", "moves"), "feasible", (timetable(problem, plans),), None, "auto")
    print_result(result)
    write_report(result, tmp_path / "line.xlsx")
    book = load_workbook(tmp_path / "line.xlsx")
    cells = " ".join(str(cell) for sheet in book for row in sheet.values for cell in row)
    assert "Moves" in book and "Before and after" not in book
    for text in (capsys.readouterr().out, unescape(page(result)), cells):
        assert "No gain over today's line is claimed." in text and reason in text
        assert not re.search(r"(more|less) output|same cycle time|Today: |Today \(|Cycle time today", text)


def test_a_task_for_either_side_adds_nobody_to_todays_crew():
    problem = with_line(rebalanced_result().problem, layout="two-sided")
    before = TodaysLine(with_task(problem, "b", side="right"))
    assert before.is_known and before.line.stations[0].crew == "right human"
