"""The shipped examples, and the worked examples of the manual's page on the model."""

import json
import re
from pathlib import Path

import pytest

import hrcjax
from hrcjax.formats.results import solutions_from_document
from tests.brute_force import brute_force

ROOT = Path(__file__).parents[2]
PAGE = "".join((ROOT / "docs" / name).read_text("utf-8") for name in ("concepts/model.md", "reference/documents.md"))
BLOCKS = re.findall(r"```json\n(.*?)```", PAGE, re.DOTALL)
CLAIMS = re.findall(r"```json\n([^`]*)```\n\nThe best `(\w+)` is (\d+)", PAGE)


@pytest.mark.parametrize("path", sorted(ROOT.glob("instances/*.json")), ids=lambda path: path.stem)
def test_an_example_reads_by_its_name_and_says_where_it_is_from(path):
    problem = hrcjax.read(path.stem)
    assert problem.name == path.stem
    assert problem.description


@pytest.mark.parametrize(("block", "objective", "value"), CLAIMS, ids=range(len(CLAIMS)))
def test_the_manual_states_the_true_optimum(block, objective, value):
    first, own = json.loads(BLOCKS[0]), json.loads(block)
    problem = hrcjax.read(first | own | {"line": first["line"] | own.get("line", {})})
    assert getattr(brute_force(problem, [objective])[0], objective) == int(value)


def test_the_manuals_result_solves_its_first_problem():
    assert len(CLAIMS) == len(BLOCKS) - 1
    [solution] = solutions_from_document(json.loads(BLOCKS[-1]))
    hrcjax.verify(hrcjax.read(json.loads(BLOCKS[0])), solution)
