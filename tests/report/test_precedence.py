from dataclasses import replace
from itertools import pairwise

import pytest

from hrcjax.report.charts.precedence import Diagram
from hrcjax.report.charts.shapes import NARROW, WIDE, Box
from hrcjax.report.view import view
from tests.lines import dealt_result, small_result


def test_an_implied_arc_is_left_out_unless_its_path_can_fall_away():
    problem = small_result().problem
    assert Diagram(problem).before[4] == [3]
    assert Diagram(replace(problem, alternatives=((("d",), ("b",)),))).before[4] == [0, 3]


@pytest.mark.parametrize("width", [WIDE, NARROW])
def test_arcs_point_down_and_pass_behind_no_task(width):
    result = dealt_result(80, 8)
    diagram = Diagram(result.problem, width)
    assert len(set(diagram.cell.values())) == 80
    assert all(diagram.cell[before][0] < diagram.cell[after][0] for before, after in result.problem.arcs)
    boxes = [shape for shape in diagram.nodes(view(result, 1)).shapes if isinstance(shape, Box)]
    assert len(boxes) >= 80 and diagram.arcs().shapes
    for (x0, y0), (x1, y1) in (leg for arc in diagram.arcs().shapes for leg in pairwise(arc.points)):
        for box in boxes:
            across = min(x0, x1) < box.x + box.width and max(x0, x1) > box.x
            assert not (across and min(y0, y1) < box.y + box.height and max(y0, y1) > box.y)
