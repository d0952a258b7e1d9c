import pytest
from openpyxl import Workbook, load_workbook

from hrcjax.formats.cells import csv_text, set_text


@pytest.mark.parametrize(("text", "stored"), [("=1+1", "=1+1"), ("#N/A", "#N/A"), ("\x1b[31m", r"\x1b[31m")])
def test_text_stays_text_in_a_workbook(tmp_path, text, stored):
    book = Workbook()
    set_text(book.active["A1"], text)
    book.save(tmp_path / "a.xlsx")
    cell = load_workbook(tmp_path / "a.xlsx").active["A1"]
    assert (cell.value, cell.data_type) == (stored, "s")


def test_text_stays_text_in_a_csv():
    assert [csv_text(text) for text in ("=1+1", " @x", "-2+3", "a=b")] == ["'=1+1", "' @x", "'-2+3", "a=b"]


def test_control_characters_do_not_pass_into_a_csv():
    assert [csv_text(text) for text in ("a\x1b[2J\x07", "\r\n=1", "\u202eb")] == [r"a\x1b[2J\x07", "' =1", r"\u202eb"]
