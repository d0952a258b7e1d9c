from hrcjax.report.view import view
from hrcjax.rules.two_sides.report import waiting, waits
from tests.lines import two_sided_result


def test_each_side_waits_for_the_other():
    line = view(two_sided_result(), 1)
    station = line.stations[0]
    assert waits(line.problem, station.source) == {"c": ("a", 10, 25), "d": ("c", 25, 45)}
    assert waiting(line, station) == {"left": 20, "right": 15}
    assert station.crew == "left human + right human"
