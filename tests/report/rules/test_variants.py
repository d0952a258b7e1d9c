import pytest

from hrcjax.report import wording
from hrcjax.report.view import view
from hrcjax.rules.variants.report import summary, variants_of
from tests.lines import mixed_result


def test_overruns_are_named_without_drift():
    base, sport = variants_of(view(mixed_result(), 1))
    assert (base.share, base.highest_load, base.overruns) == (pytest.approx(2 / 3), 60, "station 2 by 7.67 s")
    assert ([station.load for station in sport.line.stations], sport.overruns) == ([63, 0], "station 1 by 10.67 s")


@pytest.mark.parametrize(
    ("drift", "words", "bottleneck"),
    [
        (None, "2 of 2 variants overrun the cycle. Only the means", "station 1"),
        (
            2,
            "1 of 2 variants overruns the cycle, within the drift of 2 s.",
            "station 1, where a variant uses up the drift",
        ),
        (0, "Every variant fits", "station 1, where a variant uses up the drift"),
    ],
)
def test_the_summary_follows_the_drift(drift, words, bottleneck):
    line = view(mixed_result(drift=drift), 1)
    assert words in summary(line.problem, variants_of(line))
    assert wording.bottleneck(line) == bottleneck
