import math

import pytest

from hrcjax.errors import InputError
from hrcjax.report.view import pick, view
from tests.lines import dealt_result, sewing_result, sharing_result, small_result, way_back_result


def test_figures_worked_by_hand():
    line = view(small_result(), 1)
    assert [(station.load, station.idle) for station in line.stations] == [(50, 0), (40, 10), (30, 20)]
    assert [operator.utilisation for operator in line.operators] == [1, 0.7, 0.8, 0.6]
    assert (line.bottlenecks, line.idle, line.humans, line.robots) == ([1], 30, 3, 1)
    assert (line.efficiency, line.balance_delay) == pytest.approx((120 / 150, 30 / 150))
    assert line.smoothness == pytest.approx(math.sqrt(10**2 + 20**2))


def test_shared_time_and_changeovers_count():
    line = view(sharing_result(), 1)
    assert [(station.window, station.load, station.idle) for station in line.stations] == [(14, 14, 0), (10, 9, 1)]
    assert [bar.duration for task in line.stations[0].tasks for bar in task.bars] == [1, 2]
    assert line.efficiency == pytest.approx(23 / 24)


def test_operators_of_one_type_are_numbered():
    line = view(dealt_result(40, 1, crew=("human", "human", "cobot")), 1)
    assert line.stations[0].crew == "human 1 + human 2 + cobot"


@pytest.mark.parametrize("point", [0, 2])
def test_a_point_outside_the_front_is_refused(point):
    with pytest.raises(InputError, match="holds 1 line"):
        pick(small_result(), point)


def test_copies_count_in_every_figure():
    line = view(sewing_result(), 1)
    assert [(station.load_per_piece, station.idle) for station in line.stations] == [(40, 5), (45, 0), (30, 15)]
    assert (line.humans, line.idle, line.bottlenecks) == (5, 20, [2])
    assert (line.efficiency, line.utilisation) == pytest.approx((205 / 225, 205 / 225))
    assert [station.operators[0].figures["Strain"] for station in line.stations] == [6, 7, 2]


def test_the_way_back_has_its_own_time():
    (station,) = view(way_back_result(), 1).stations
    assert [(bar.duration, bar.labels) for task in station.tasks for bar in task.bars] == [(1, []), (5, ["back"])]
    assert station.load == station.operators[0].busy == 17
