"""The pipeline as a whole: what it reports, and what it asks of the rules."""

import logging

import pytest

import hrcjax
from hrcjax.formats.read import read_with_report
from hrcjax.formats.tables.common.context import TableOptions
from hrcjax.formats.tables.common.rule_roles import rule_roles
from hrcjax.formats.tables.read import read_table
from hrcjax.formats.tables.reading_report import ReadingReport
from hrcjax.model.rule import all_rules
from tests.formats.refusals import refused


@pytest.mark.parametrize(
    ("text", "phrase", "roles", "task_rows"),
    [
        ("Task,Time\n", "blank form", {}, None),
        ("Task,Time 2023,Time 2024\nA,4,5\n", "Time 2024", {0: "id", 1: "human"}, None),
        ("Task,Time,Side\nA,4,L\nB,5x,R\nTotal,9,\n", "not a number", {0: "id", 1: "human", 2: "side"}, [2, 3]),
    ],
)
def test_the_report_shows_how_far_a_refused_table_was_read(tmp_path, text, phrase, roles, task_rows):
    (path := tmp_path / "study.csv").write_text(text)
    report = ReadingReport()
    with refused(phrase):
        read_with_report(path, {"stations": 2}, report)
    assert {column: heading.role for column, heading in report.columns.headings.items()} == roles
    assert (report.task_rows and [row.number for row in report.task_rows]) == task_rows


def test_the_remarks_of_a_refused_table_are_logged(tmp_path, caplog):
    caplog.set_level(logging.INFO)
    (path := tmp_path / "study.csv").write_text("Task,Time,Scrap %s\nA,4,red\nB,5x,blue\n")
    with refused("not a number"):
        hrcjax.read(path, stations=2)
    assert "Columns not used: 'Scrap %s'" in caplog.text


def test_only_the_rules_handed_in_read_their_columns():
    def machines(rules):
        problem = read_table(b"Task,Time,Machine\nA,4,press\nB,5,\n", TableOptions(), rules, ReadingReport())
        return [task.machine for task in problem.tasks]

    assert machines(all_rules()) == ["press", None]
    assert machines([rule for rule in all_rules() if rule.name != "machines"]) == [None, None]


def test_no_header_selects_two_roles():
    headers = [header for role in rule_roles().values() for header in role.headers]
    assert len(headers) == len(set(headers))
