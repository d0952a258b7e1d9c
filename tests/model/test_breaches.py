import pytest

from hrcjax.errors import BrokenRuleError
from hrcjax.model.problem import Line, Mode, Problem, Resource, Task
from hrcjax.model.timetable import Plan, Step, timetable
from hrcjax.model.verify import breaches, verify

BY_HAND = (Mode(("human",), 4),)
PROBLEM = Problem(
    Line(cycle_time=8),
    (Resource("human", "human"),),
    (Task("a", BY_HAND), Task("b", BY_HAND, ("a",)), Task("c", BY_HAND, stations=(2,)), Task("d", BY_HAND)),
    different_stations=(("b", "d"),),
)


def line(*stations):
    return timetable(PROBLEM, [Plan(("human",), [Step("abcd".index(t), 0, (0,)) for t in each]) for each in stations])


def test_a_valid_line_has_none():
    assert breaches(PROBLEM, line("ab", "cd")) == []


def test_each_is_named_at_its_tasks_or_stations():
    assert [(each.rule, each.tasks, each.stations) for each in breaches(PROBLEM, line("bcd", "a"))] == [
        ("cycle_time", (), (1,)),
        ("precedence", ("b", "a"), ()),
        ("different_stations", ("b", "d"), ()),
        ("stations", ("c",), ()),
    ]


def test_the_verifier_still_raises_afterwards():
    first = breaches(PROBLEM, line("ab", "c"))[0]
    assert first.tasks == ("d",)
    with pytest.raises(BrokenRuleError, match=first.message):
        verify(PROBLEM, line("ab", "c"))
