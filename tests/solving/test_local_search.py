"""The local search, and its order of lines."""

from hrcjax.model.problem import Mode
from hrcjax.model.timetable import Plan, Step, timetable
from hrcjax.model.verify import verify
from hrcjax.solving.local_search.search import LocalSearch
from hrcjax.solving.tie_key import tie_key
from tests.brute_force import brute_force
from tests.problems import manual_problem, random_plant_rules, random_problem, with_task
from tests.solving.tiny_lines import best_and_worst, ties

TINY = [
    {"single", "open"},
    {"single", "today", "different_stations"},
    {"single", "changeovers", "open"},
    {"sequential", "counts", "open", "machines"},
    {"sequential", "budget", "max_moves"},
    {"parallel", "open", "today", "decimals"},
    {"parallel", "same_station", "variants"},
    {"single", "copies", "open"},
]


def manual_line(problem, *stations):
    return timetable(problem, [Plan(("human",), [Step(task, 0, (0,)) for task in tasks]) for tasks in stations])


def test_a_copied_station_counts_its_need_for_each_copy():
    problem = with_task(manual_problem([6, 5], cycle_time=5), "1", copies=2)
    line = timetable(problem, [Plan(("human",), [Step(0, 0, (0,))], copies=2), Plan(("human",), [Step(1, 0, (0,))])])
    half = problem.ticks.of(0.5)
    assert tie_key(problem, line) == (3, 3, 0, 10 * half, 2 * (6 * half) ** 2 + (10 * half) ** 2)


def test_a_slower_mode_is_not_more_even():
    problem = with_task(manual_problem([9, 4], stations=2), "2", modes=(Mode(("human",), 4), Mode(("human",), 9)))
    fast, slow = (
        timetable(problem, [Plan(("human",), [Step(0, 0, (0,))]), Plan(("human",), [Step(1, mode, (0,))])])
        for mode in (0, 1)
    )
    assert tie_key(problem, fast) < tie_key(problem, slow)


def test_from_the_worst_tie_it_nearly_always_reaches_the_best():
    reached = []
    for seed in range(24):
        problem = random_problem(seed, 4, TINY[seed % len(TINY)])
        if (lines := best_and_worst(problem)) and ties(problem, lines[0]) < ties(problem, lines[1]):
            *_, last = lines[1], *LocalSearch(problem, seed).better_lines(lines[1])
            assert ties(problem, last) >= ties(problem, lines[0])
            reached.append(ties(problem, last) == ties(problem, lines[0]))
    assert len(reached) >= 12
    assert reached.count(False) <= 1


def test_under_any_rules_each_line_is_valid_and_better_than_the_last():
    improvements = 0
    for seed in range(20):
        problem = random_problem(seed, 4, random_plant_rules(seed) - {"crews"})
        for start in brute_force(problem, ["cost"]):
            lines = [start, *LocalSearch(problem, seed, most_work=5_000).better_lines(start)]
            keys = [tie_key(problem, line) for line in lines]
            assert keys == sorted(set(keys), reverse=True), seed
            for line in lines:
                verify(problem, line)
            improvements += len(lines) - 1
    assert improvements >= 10


def test_it_uses_both_sides_of_a_u():
    """Only the first and the last task together make 5, and so a line of three stations."""
    problem = manual_problem([2, 5, 5, 3], [(1, 2), (2, 3), (3, 4)], cycle_time=5, layout="u")
    *_, last = LocalSearch(problem, 0).better_lines(manual_line(problem, [0], [1], [2], [3]))
    assert last.num_stations == 3


def test_a_long_line_gains_within_its_work_and_a_stop_keeps_the_gain():
    problem = manual_problem([1] * 1000, stations=200)
    stations = [
        range(first, first + size) for start in range(0, 1000, 10) for first, size in ((start, 8), (start + 8, 2))
    ]
    start, polls = manual_line(problem, *stations), []
    [line] = LocalSearch(problem, 0, lambda: polls.append(None) or len(polls) == 2).better_lines(start)
    assert (len(polls), tie_key(problem, line) < tie_key(problem, start)) == (2, True)
