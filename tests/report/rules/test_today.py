from dataclasses import replace

from hrcjax.model.timetable import timetable
from hrcjax.report.view import LineView, view
from hrcjax.rules.today.report import Today
from tests.lines import by_hand, rebalanced_result, two_sided_result
from tests.problems import with_line, with_task


def compared(problem, *stations):
    return Today(problem), LineView(problem, timetable(problem, by_hand(*stations)))


def test_a_closed_station_leaves_the_others_their_names():
    result = rebalanced_result(names=())
    before, line = Today(result.problem), view(result, 1)
    assert [station.title for station in line.stations] == ["Station 1", "Station 3"]
    assert [(pair.name, pair.before.load, pair.fate) for pair in before.pairs(line)] == [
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
    assert before.fates(line) == ["New 2 is a new station, after A."]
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


def test_work_side_by_side_today_is_not_passed_off_as_gain():
    problem = two_sided_result().problem
    for task, today in {"a": 1, "b": 1, "c": 1, "d": 1, "e": 2}.items():
        problem = with_task(problem, task, today=today)
    before = Today(problem)
    assert before.line.solution.cycle_time == 60
    assert before.flaws == [
        "If today's operators work side by side, today's cycle time is 50 s and the gain is smaller."
    ]
