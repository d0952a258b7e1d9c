"""The plant rules in the verifier and the timetable, against values worked out by hand."""

from dataclasses import replace
from itertools import combinations, product

import pytest

from hrcjax.errors import BrokenRuleError, InputError
from hrcjax.model.objectives import choose_objectives
from hrcjax.model.problem import Changeover, Mode, Variant
from hrcjax.model.timetable import Plan, Step, plan_of, timetable
from hrcjax.model.validate import validate
from hrcjax.model.verify import verify
from hrcjax.rules.today.line import todays_line
from tests.problems import cobot_problem, manual_problem, with_line, with_task

HUMAN = ("human",)


def by_hand(*stations, **fields):
    return [Plan(HUMAN, [Step(task - 1, 0, (0,)) for task in tasks], **fields) for tasks in stations]


def with_todays(problem, todays):
    return replace(
        problem, tasks=tuple(replace(t, today=today) for t, today in zip(problem.tasks, todays, strict=True))
    )


def broken(problem, line, rule):
    with pytest.raises(BrokenRuleError, match=rule):
        verify(problem, line)


def varied(times, setup=0, **line):
    problem = replace(manual_problem([1] * len(times), **line), variants=tuple(Variant(name, 1) for name in "abc"))
    for number, row in enumerate(times, 1):
        mode = Mode(HUMAN, setup=setup, times=dict(zip("abc", row, strict=True)))
        problem = with_task(problem, str(number), modes=(mode,))
    return problem


def test_means_stay_exact_and_a_lacking_variant_pays_no_setup():
    problem = varied([(1, 0, 0)] * 3, setup=1, stations=1)
    line = timetable(problem, by_hand([1, 2, 3]))
    verify(problem, line)
    assert [each.end for each in line.stations[0].tasks] == [2 / 3, 4 / 3, 2]
    assert problem.ticks.per_unit == 3


def test_drift_binds_the_longest_variant():
    problem = varied([(9, 3, 3), (3, 3, 0)], stations=1)
    assert [timetable(with_line(problem, drift=d), by_hand([1, 2])).cycle_time for d in (None, 0, 2, 9)] == [
        7,
        12,
        10,
        7,
    ]
    broken(with_line(problem, drift=2), timetable(problem, by_hand([1, 2])), "drift: station 1 works on 'a' until 12")


def test_a_task_that_a_variant_lacks_passes_precedence_on_and_needs_nobody():
    problem = varied([(6, 6, 6), (20, 0, 0), (0, 3, 3), (3, 3, 3)], stations=1, work="parallel", max_humans=2, drift=0)
    problem = with_task(with_task(problem, "3", after=("1",)), "4", after=("3",))
    steps = [Step(0, 0, (0,)), Step(1, 0, (1,)), Step(2, 0, (1,)), Step(3, 0, (0,))]
    line = timetable(problem, [Plan(HUMAN * 2, steps)])
    verify(problem, line)
    assert line.cycle_time == 20  # on variant a, task 4 need not wait behind task 2


def test_closing_a_station_moves_only_its_tasks():
    problem = with_todays(manual_problem([1] * 7, stations=3), [1, 1, 2, 3, 3, 4, None])
    line = timetable(problem, by_hand([1, 2, 3], [4, 5], [6, 7]))
    verify(problem, line)
    assert (line.moves, [station.was for station in line.stations]) == (1, [1, 3, 4])
    broken(with_line(problem, max_moves=0), line, "max_moves")
    broken(problem, replace(line, stations=(*line.stations[:2], replace(line.stations[2], was=5))), "another matching")


def test_the_matching_has_the_fewest_moves():
    for todays in product((1, 2, 3), repeat=5):
        groups = [1, 2], [3], [4, 5]
        line = timetable(with_todays(manual_problem([1] * 5, stations=3), todays), by_hand(*groups))
        staying = (
            sum(todays[task - 1] == was for group, was in zip(chosen, kept, strict=True) for task in group)
            for size in range(4)
            for chosen, kept in product(combinations(groups, size), combinations((1, 2, 3), size))
        )
        assert line.moves == 5 - max(staying)


def test_before_has_each_task_by_hand_in_turn_and_no_new_one():
    problem = with_todays(cobot_problem([(4, 2, 1), (None, 5, None), (3, None, None)], stations=2), [2, 2, None])
    assert [todays_line(with_line(problem, work=work)).cycle_time for work in ("sequential", "parallel")] == [9, 5]
    broken(problem, todays_line(problem), "no station does '3'")


def test_todays_u_line_finds_its_exit_side():
    problem = with_todays(manual_problem([1, 2, 1], [(1, 2), (2, 3)], stations=2, layout="u"), [1, 2, 1])
    verify(problem, line := todays_line(problem))
    assert [each.side for each in line.stations[0].tasks] == ["entry", "exit"]


def test_copies_count_in_stations_operators_cost_and_strain_but_once_in_energy():
    problem = with_task(manual_problem([10, 3], stations=4), "1", copies=3, modes=(Mode(HUMAN, 10, strain=6),))
    problem = replace(problem, resources=(replace(problem.resources[0], cost=5, power=2, idle_power=1),))
    line = timetable(problem, [*by_hand([1], copies=3), *by_hand([2])])
    verify(problem, line)
    assert (line.cycle_time, line.num_stations, line.num_operators, line.cost, line.strain) == (10 / 3, 4, 4, 20, 2)
    assert line.energy == pytest.approx(2 * 13 + 1 / 3)
    broken(with_line(problem, stations=3), line, "stations: the line has 4")
    broken(with_line(problem, max_strain=1.9), line, "max_strain")
    broken(with_task(problem, "1", copies=2), line, "copies: station 1 has 3")
    broken(replace(problem, resources=(replace(problem.resources[0], count=3),)), line, "count")


def test_machines_are_counted_by_kind():
    problem = manual_problem([1, 1, 1], stations=1, max_machines=2)
    for task, machine in zip("123", ("press", "press", "saw"), strict=True):
        problem = with_task(problem, task, machine=machine)
    verify(problem, line := timetable(problem, by_hand([1, 2, 3])))
    broken(with_line(problem, max_machines=1), line, "max_machines: station 1 needs 'press', 'saw'")


def test_each_side_has_its_own_limit_and_waits_for_the_other():
    problem = with_task(
        manual_problem([4, 3], [(1, 2)], stations=1, work="parallel", layout="two-sided"), "1", side="left"
    )
    plan = Plan(HUMAN * 2, [Step(0, 0, (0,)), Step(1, 0, (1,))], sides=("left", "right"))
    verify(problem, line := timetable(problem, [plan]))
    assert (line.cycle_time, plan_of(problem, line.stations[0])) == (7, plan)
    broken(problem, timetable(problem, [plan._replace(sides=("right", "left"))]), "must be done from the left")
    broken(problem, timetable(problem, [plan._replace(sides=("left", "left"))]), "max_humans")
    broken(problem, timetable(problem, [plan._replace(sides=())]), "must stand left or right")


def test_back_replaces_the_last_changeover_alone():
    table = Changeover(HUMAN, ((0, 1), (2, 0)), back=((5, 6), (7, 8)))
    problem = replace(manual_problem([10, 10], stations=2), changeovers=(table,))
    assert [timetable(problem, by_hand(*tasks)).cycle_time for tasks in ([[1, 2]], [[2, 1]], [[1], [2]])] == [
        28,
        28,
        18,
    ]


PLAIN, VARIED = manual_problem([1, 2], stations=2), varied([(1, 2, 3)], stations=2)


@pytest.mark.parametrize(
    ("problem", "message"),
    [
        (with_line(PLAIN, drift=0), "drift .* needs variants"),
        (with_task(PLAIN, "2", today_by=("robot",)), r"Task '2': today_by is \['robot'\].* such as \['human'\]"),
        (with_line(PLAIN, max_moves=1), "max_moves .* needs today's station"),
        (with_line(PLAIN, max_strain=1), "max_strain .* needs a strain"),
        (with_line(PLAIN, max_machines=1), "max_machines .* needs a machine"),
        (with_line(PLAIN, layout="two-sided"), "'two-sided' needs work 'parallel'"),
        (with_line(with_task(PLAIN, "1", copies=2), layout="u"), "copies and layout 'u'"),
        (with_task(PLAIN, "1", copies=7), "Task '1': copies must be a whole number from 1 to 6"),
        (with_line(with_task(PLAIN, "2", today=3), station_names=("A", "B")), "Task '2': today.* 1 to 2"),
        (with_task(PLAIN, "1", modes=(Mode(HUMAN),)), "Task '1': a mode needs the key 'time'"),
        (with_line(VARIED, share=1), "variants and share"),
        (replace(VARIED, variants=()), "Task '1': times needs variants"),
        (replace(VARIED, variants=(*VARIED.variants, Variant("d", 1))), "Task '1': times lacks the variant 'd'"),
        (replace(VARIED, variants=(*VARIED.variants[:2], Variant("c", 0))), "'c': demand must be a number above 0"),
        (replace(PLAIN, variants=tuple(Variant(str(k), 1) for k in range(51))), "limit of 50 variants"),
    ],
)
def test_a_fault_is_named(problem, message):
    with pytest.raises(InputError, match=message):
        validate(problem)


def test_an_objective_needs_its_keys():
    with pytest.raises(InputError, match="moves needs today's station"):
        choose_objectives(PLAIN, "cycle_time,moves")
