import math
from dataclasses import replace

import pytest

from hrcjax import BrokenRuleError, verify
from hrcjax.model.measure import busy_times, measure, span
from hrcjax.model.objectives import OBJECTIVES
from hrcjax.model.problem import Changeover, Line, Mode, Problem, Resource, Task
from hrcjax.model.solution import Placement, Solution, Station
from tests.brute_force import solvable
from tests.problems import manual_problem, with_line, with_task

HUMAN, ROBOT, BOTH = ("human",), ("robot",), ("human", "robot")
RESOURCES = (
    Resource("human", "human", cost=1, power=0.2),
    Resource("robot", "robot", cost=10, power=0.5, idle_power=0.1),
)

# Energy: the humans are busy for 6 and 3, and the robots for 5 and 2 of 8.
PARALLEL = Problem(
    Line(2, carbon_factor=0.5),
    RESOURCES,
    (
        Task("a", (Mode(HUMAN, 4), Mode(ROBOT, 4))),
        Task("b", (Mode(ROBOT, 2, setup=1, tools=("gripper",)), Mode(BOTH, 3))),
        Task("c", (Mode(BOTH, 2, tools=("driver",)),), ("a",)),
        Task("gate", (Mode((), 0),), ("c",)),
        Task("d", (Mode(HUMAN, 3),), ("gate",)),
        Task("e", (Mode(ROBOT, 2, tools=("driver",)),)),
        Task("other", (Mode(HUMAN, 3),), ("gate",)),
    ),
    joint=(("a", "b"),),
    alternatives=((("d", "e"), ("other",)),),
    tools={"gripper": 1, "driver": 2},
)
_FIRST = (Placement("a", 0, (0,), 0, 4), Placement("b", 0, (1,), 0, 3), Placement("c", 0, (0, 1), 6, 8))
_SECOND = (Placement("gate", 0, (), 0, 0), Placement("d", 0, (0,), 0, 3), Placement("e", 0, (1,), 1, 3))
PARALLEL_LINE = Solution(8, 2, 4, 22, 6.2, 3.1, (Station(BOTH, _FIRST), Station(BOTH, _SECOND)))

# The robot works 8 + 3 and changes over 1 + 2, in a window of 12 + 2. The human works 9.
SINGLE = Problem(
    Line(2, work="single", share=2, distinct_neighbours=True),
    RESOURCES,
    (
        Task("a", (Mode(ROBOT, 8),)),
        Task("b", (Mode(ROBOT, 3), Mode(HUMAN, 3))),
        Task("c", (Mode(HUMAN, 9), Mode(ROBOT, 9)), ("b",)),
    ),
    changeovers=(Changeover(ROBOT, ((0, 1, 0), (2, 0, 0), (0, 0, 0))),),
)
_TAKER = Station(ROBOT, (Placement("a", 0, (0,), 0, 8), Placement("b", 0, (0,), 9, 12)), shift=2)
SINGLE_LINE = Solution(12, 2, 2, 11, 8.8, 0, (_TAKER, Station(HUMAN, (Placement("c", 0, (0,), 2, 11),))))

U = manual_problem([2, 5, 3], [(1, 2), (2, 3)], stations=2, layout="u")
_NEAR = Station(HUMAN, (Placement("1", 0, (0,), 0, 2), Placement("3", 0, (0,), 2, 5, "exit")))
U_LINE = Solution(5, 2, 2, 0, 0, 0, (_NEAR, Station(HUMAN, (Placement("2", 0, (0,), 0, 5),))))


def edit_station(solution, number, **fields):
    stations = (replace(each, **fields) if s == number else each for s, each in enumerate(solution.stations, 1))
    return replace(solution, stations=tuple(stations))


def edit(solution, task, **fields):
    for s, station in enumerate(solution.stations, 1):
        tasks = tuple(replace(each, **fields) if each.id == task else each for each in station.tasks)
        solution = edit_station(solution, s, tasks=tasks)
    return solution


def refusal(problem, solution):
    with pytest.raises(BrokenRuleError) as caught:
        verify(problem, solution)
    return str(caught.value)


@pytest.mark.parametrize(("problem", "line"), [(PARALLEL, PARALLEL_LINE), (SINGLE, SINGLE_LINE), (U, U_LINE)])
def test_lines_worked_out_on_paper_pass_with_exactly_their_values(problem, line):
    verify(problem, line)
    assert measure(problem, line.stations, line.cycle_time) == line


def test_changeovers_count_as_busy_time_and_close_the_cycle():
    assert (busy_times(SINGLE, _TAKER), span(SINGLE, _TAKER)) == ([14], 14)


@pytest.mark.parametrize(
    ("task", "fields", "message"),
    [
        ("a", {"id": "z"}, "tasks: task 'z' at station 1 is unknown"),
        ("a", {"id": ["a"]}, "is unknown"),
        ("d", {"id": "a"}, "tasks: task 'a' at station 2 is done a second time"),
        ("d", {"id": "other"}, "alternatives: 2 branches"),
        *(("a", {"mode": mode}, "has no mode") for mode in (2, -1, 0.0, None, False)),
        ("a", {"mode": 1}, "is done by 'human', but its mode is for 'robot'"),
        *(("a", {"by": (operator,)}, "who is absent") for operator in (2, -2, "human", None)),
        ("c", {"by": (0, 0)}, "names an operator twice"),
        ("a", {"by": ()}, "is done by nobody"),
        ("b", {"end": 2}, "times: task 'b' at station 1 runs from 0 to 2, but its mode takes 3"),
        *(("a", {"start": start}, "no finite start") for start in (math.nan, -math.inf, None, "0", 10**400)),
        ("a", {"side": "left"}, "not entry or exit"),
        ("a", {"side": "exit"}, "needs a U line"),
        ("c", {"start": 3, "end": 5}, "precedence: task 'c' at station 1 starts before task 'a'"),
        ("gate", {"start": 1, "end": 1}, "precedence: task 'd'"),
        ("b", {"start": 1, "end": 4}, "do not start together"),
        ("a", {"mode": 1, "by": (1,)}, "need a human for one and a robot for the other"),
        ("b", {"mode": 1, "by": (0, 1)}, "need a human for one and a robot for the other"),
        ("e", {"start": -1, "end": 1}, "window: task 'e' starts at -1, before station 2 opens"),
        ("e", {"start": 7, "end": 9}, "window: station 2 works until 9"),
        ("c", {"start": 5, "end": 7}, "cycle_time: stated as 8, but the longest station ends at 7"),
    ],
)
def test_a_damaged_placement_is_refused(task, fields, message):
    assert message in refusal(PARALLEL, edit(PARALLEL_LINE, task, **fields))


@pytest.mark.parametrize(
    ("problem", "message"),
    [
        (with_line(PARALLEL, stations=1), "stations: the line has 2"),
        (with_line(PARALLEL, cycle_time=7.999), "longer than the takt"),
        (with_line(PARALLEL, budget=21.99), "budget: the operators cost 22"),
        (with_line(PARALLEL, max_humans=0), "max_humans: station 1"),
        (with_line(PARALLEL, max_robots=0), "max_robots: station 1"),
        (with_line(PARALLEL, max_tools=1), "max_tools: station 1"),
        (with_line(PARALLEL, work="sequential"), "work: tasks 'b' and 'a' overlap at station 1"),
        (replace(PARALLEL, tools={"gripper": 1, "driver": 1}), "tools: 2 stations use 'driver'"),
        (replace(PARALLEL, incompatible_tools=(("driver", "gripper"),)), "incompatible_tools: station 1"),
        (replace(PARALLEL, resources=(RESOURCES[0], replace(RESOURCES[1], count=1))), "count: the line uses 2"),
        (replace(PARALLEL, joint=(("b", "d"),)), "joint: tasks 'b', 'd' are at stations 1 and 2"),
        (replace(PARALLEL, same_station=(("a", "other", "d"),)), "same_station: task 'a' is at station 1"),
        (replace(PARALLEL, different_stations=(("a", "d", "c"),)), "tasks 'a' and 'c' are both at station 1"),
        (with_task(PARALLEL, "d", stations=(1, 3)), "task 'd' is at station 2, but may only be at 1, 3"),
        (with_task(PARALLEL, "b", after=("e",)), "precedence: task 'b' at station 1 starts before task 'e'"),
    ],
)
def test_a_line_is_refused_under_a_stricter_rule(problem, message):
    assert message in refusal(problem, PARALLEL_LINE)


def test_rules_on_a_task_that_is_not_done_fall_away():
    problem = replace(PARALLEL, same_station=(("a", "other"),), different_stations=(("d", "other"),))
    verify(with_task(with_task(problem, "other", stations=(9,)), "a", after=("other",)), PARALLEL_LINE)


_MIXED = Station(BOTH, (Placement("a", 0, (1,), 0, 8), Placement("b", 1, (0,), 8, 11)))


@pytest.mark.parametrize(
    ("problem", "line", "message"),
    [
        (PARALLEL, replace(PARALLEL_LINE, stations=()), "no station"),
        (PARALLEL, edit_station(PARALLEL_LINE, 2, tasks=_SECOND[:1]), "alternatives: 0 branches"),
        (PARALLEL, edit_station(PARALLEL_LINE, 2, tasks=_SECOND[:2]), "tasks: no station does 'e'"),
        (PARALLEL, edit_station(PARALLEL_LINE, 2, operators=("human", "elf")), "'elf', which is no resource"),
        (PARALLEL, edit_station(PARALLEL_LINE, 1, shift=math.nan), "not a finite number"),
        (PARALLEL, edit_station(PARALLEL_LINE, 1, shift=1), "share: station 1 shifts by 1, but 0 is allowed"),
        (with_line(U, stations=3), replace(U_LINE, stations=(*U_LINE.stations, Station((), ()))), "3 is empty"),
        (with_line(U, max_humans=2), edit_station(U_LINE, 2, operators=HUMAN * 2), "at station 2 has no task"),
        (with_line(U, work="parallel"), edit(U_LINE, "3", start=1, end=4), "'1' and '3' overlap"),
        (U, edit(U_LINE, "3", side="entry"), "precedence: task '3'"),
        (U, edit(U_LINE, "1", side="exit"), "precedence: task '2'"),
        (SINGLE, edit(SINGLE_LINE, "b", start=8, end=11), "changeovers: station 1 needs 1 between"),
        (SINGLE, edit(SINGLE_LINE, "b", start=10, end=13), "station 1 works until 15, but closes at 14"),
        (SINGLE, edit(SINGLE_LINE, "c", start=1, end=10), "before station 2 opens at 2"),
        (SINGLE, edit_station(SINGLE_LINE, 1, shift=3), "shifts by 3, but 2 is allowed"),
        (SINGLE, edit_station(SINGLE_LINE, 1, shift=-1), "station 2 takes time from a neighbour"),
        (SINGLE, edit_station(SINGLE_LINE, 2, shift=1), "station 2 is the last"),
        (SINGLE, replace(SINGLE_LINE, cycle_time=12.5), "the problem's tick"),
        (SINGLE, replace(SINGLE_LINE, stations=(_MIXED, SINGLE_LINE.stations[1])), "the one team of station 1"),
        (SINGLE, edit(edit_station(SINGLE_LINE, 2, operators=ROBOT), "c", mode=1), "distinct_neighbours: stations 1"),
    ],
)
def test_a_damaged_line_is_refused(problem, line, message):
    assert message in refusal(problem, line)


@pytest.mark.parametrize("name", OBJECTIVES)
@pytest.mark.parametrize("error", [1, math.nan])
def test_a_false_value_is_refused(name, error):
    damaged = replace(PARALLEL_LINE, **{name: getattr(PARALLEL_LINE, name) + error})
    assert refusal(PARALLEL, damaged).startswith(name)


def test_a_thousandth_counts_beside_a_day():
    problem = manual_problem([86_400, 0.001], stations=1)
    tasks = (Placement("1", 0, (0,), 0, 86_400), Placement("2", 0, (0,), 86_400, 86_400 + 0.001))
    line = Solution(86_400.001, 1, 1, 0, 0, 0, (Station(HUMAN, tasks),))
    verify(problem, line)
    assert "its mode takes 86400" in refusal(problem, edit(line, "1", end=86_399.999))
    assert "overlap" in refusal(problem, edit(line, "2", start=86_399.999, end=86_400))
    assert "works until" in refusal(problem, replace(line, cycle_time=86_400))


def test_random_lines_are_refused_after_each_kind_of_damage():
    for problem, line in ((problem, line) for problem, lines in solvable(range(40)) for line in lines[:3]):
        verify(problem, line)
        damaged = [replace(line, cycle_time=line.cycle_time - 0.1), replace(line, stations=line.stations[1:])]
        for s, station in enumerate(line.stations, 1):
            damaged.append(edit_station(line, s, operators=(*station.operators, "human")))
            for each in station.tasks:
                damaged += [
                    edit_station(line, s, tasks=tuple(other for other in station.tasks if other is not each)),
                    edit_station(line, s, tasks=(*station.tasks, each)),
                    edit(line, each.id, end=each.end + 0.1),
                    edit(line, each.id, start=each.start + 99, end=each.end + 99),
                    edit(line, each.id, by=() if each.by else (0,)),
                ]
        for each in damaged:
            assert refusal(problem, each)
