"""The commands that measure are too slow for CI. These tests cover their arguments and their arithmetic."""

import re

import numpy as np
import pytest

from benchmarks.__main__ import MODULES, main
from benchmarks.catalogue import HOME
from benchmarks.points import covers
from benchmarks.quality import ablation
from benchmarks.quality.fronts import gain
from benchmarks.speed.device import best_at
from hrcjax.model.result import Progress


@pytest.mark.parametrize("name", MODULES)
def test_each_command_has_help_and_is_in_the_manual(name, capsys):
    with pytest.raises(SystemExit):
        main([name, "--help"])
    assert MODULES[name].__doc__.strip() in capsys.readouterr().out
    manual = "".join(page.read_text("utf-8") for page in HOME.parent.glob("docs/**/*.md"))
    assert re.search(rf"(-m benchmarks |`){name}[` ]", manual)


def test_the_gain_compares_hypervolumes():
    # The reference point is (21, 21). Ours covers 11 x 1 + 1 x 11 - 1 x 1, and theirs 1 x 1.
    assert gain(np.array([[10, 20], [20, 10]]), np.array([[20, 20]])) == pytest.approx(20)
    assert gain(np.array([[10, 20]]), np.array([])) == 1


def test_the_ablation_finds_planted_effects():
    off, rows = np.random.default_rng(0).random((60, 3)) < 0.3, np.arange(60) % 4
    assert ablation.effects(off, rows, off @ [0.37, -1.25, 2.03] + 7.1 * rows) == [
        f"{effect} ± 0.00" for effect in ("+0.37", "-1.25", "+2.03")
    ]
    assert ablation.effects(off[:5], rows[:5], np.ones(5)) == ["too few runs"] * 3


def test_each_switch_of_the_ablation_names_a_constant_of_the_beam():
    assert all(hasattr(module, name) for module, constants in ablation.CONSTANTS.values() for name in constants)


def test_quality_at_a_time_is_the_last_best_before_it():
    history = [Progress(0.2, 1, 9, ()), Progress(0.7, 2, 18, (47.5, 6)), Progress(3.1, 9, 81, (46, 6))]
    assert [best_at(history, seconds) for seconds in (0.5, 3, 3.1)] == ["no line", "47.5, 6", "46, 6"]


def test_a_point_is_covered_only_by_one_that_is_as_good_in_everything():
    assert covers([(47, 6), (52, 5)], (52, 5)) and not covers([(47, 6), (52, 5)], (51, 5))


def test_a_bad_list_is_refused_with_its_line(tmp_path, capsys):
    (tmp_path / "list.csv").write_text("file,seconds,objectives,front\na.txt,1,cycle_time,47:six\n")
    with pytest.raises(SystemExit, match="2"):
        main(["suite", str(tmp_path), str(tmp_path / "list.csv")])
    assert re.search("list.csv: line 2: front must be a number", capsys.readouterr().err)
