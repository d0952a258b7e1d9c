from pathlib import Path

import pytest
from openpyxl import load_workbook

import hrcjax
from hrcjax.formats.examples import example_names
from hrcjax.outputs import kinds
from tests.lines import dealt_result, plant_result

FIXTURES = Path(__file__).parents[1] / "fixtures"
KINDS = {kind for kind in vars(kinds).values() if isinstance(kind, kinds.FileKind)}


def kinds_of(path):
    return {kind for kind in KINDS if kind.matches(path)}


@pytest.mark.parametrize(
    ("pattern", "kind"),
    [
        ("*.h5", kinds.ARCHIVE),
        ("problem-1.json", kinds.PROBLEM),
        ("workbook-1.xlsx", kinds.PROBLEM),
        ("outputs-1/report.*", kinds.REPORT),
        ("outputs-1/model.*", kinds.MODEL),
    ],
)
def test_what_the_first_release_wrote_is_of_its_kind_and_no_other(pattern, kind):
    assert {frozenset(kinds_of(path)) for path in FIXTURES.glob(pattern)} == {frozenset([kind])}


@pytest.mark.parametrize("name", ["front.html", "front.xlsx", "front.csv"])
def test_the_report_of_a_front_is_a_report(tmp_path, name):
    hrcjax.write_report(dealt_result(16, [2, 4]), tmp_path / name)
    assert kinds_of(tmp_path / name) == {kinds.REPORT}


@pytest.mark.parametrize("name", ["plant.xlsx", "plant.csv"])
def test_a_report_with_the_sheets_and_columns_of_all_rules_is_a_report(tmp_path, name):
    result = plant_result(12, 3, ("Base, red",), layout="straight")
    hrcjax.write_report(result, tmp_path / name)
    assert kinds_of(tmp_path / name) == {kinds.REPORT}


@pytest.mark.parametrize(
    "add", [lambda book: book.create_sheet("Mine"), lambda book: book["Tasks"].cell(1, 11, "mine")]
)
def test_a_report_with_a_users_own_sheet_or_column_is_not(tmp_path, add):
    hrcjax.write_report(dealt_result(8, 2), path := tmp_path / "line.xlsx")
    add(book := load_workbook(path))
    book.save(path)
    assert kinds_of(path) == set()


@pytest.mark.parametrize("name", ["model.lp", "model.mps"])
@pytest.mark.parametrize("example", example_names())
def test_every_exported_model_is_a_model(tmp_path, example, name):
    problem = hrcjax.read(example, stations=2)
    hrcjax.solve_exact(problem, solver="highs", heuristic=False, time_limit=1e-6, export=tmp_path / name)
    assert kinds_of(tmp_path / name) == {kinds.MODEL}
