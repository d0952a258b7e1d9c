"""The workbooks come from scripts/make_workbook_fixtures.py."""

import re
import shutil
import struct
import zipfile
from pathlib import Path

import pytest

import hrcjax
from hrcjax.formats.tables.load.calamine import child, sheets, xls
from tests.formats.refusals import refused
from tests.formats.tables.samples import edit_member, outline

FIXTURES = Path(__file__).parents[3] / "fixtures"
KINDS = ["xls", "xlsb", "ods"]
XLSB_SHEET = "xl/worksheets/sheet1.bin"


def copy(folder, kind):
    return shutil.copy(FIXTURES / f"study.{kind}", folder / "study.dat")


def times(problem):
    return [task.modes[0].time for task in problem.tasks]


@pytest.mark.platform
@pytest.mark.parametrize("kind", KINDS)
def test_merged_cells_clocks_units_and_padded_ids(tmp_path, kind, caplog):
    problem = hrcjax.read(copy(tmp_path, kind), stations=2)
    assert [task.id for task in problem.tasks] == ["010", "020", "030", "040"]
    assert outline(problem) == {
        "Place base": (set(), {"human": 21.5}),
        "Fit hinge, Ø 8": ({"Place base"}, {"human": 120}),
        "Glue pad": ({"Place base"}, {"human": 90}),
        "Close lid": ({"Fit hinge, Ø 8", "Glue pad"}, {"human": 14}),
    }
    assert "formats cannot be read" not in caplog.text


@pytest.mark.parametrize("kind", KINDS)
def test_typed_clocks_on_a_hidden_sheet(tmp_path, kind):
    with refused("row 2, column B", "row 3, column B", "--clock m:s"):
        hrcjax.read(copy(tmp_path, kind), stations=2, sheet="Typed")
    assert times(hrcjax.read(copy(tmp_path, kind), stations=2, sheet="Typed", clock="m:s")) == [90, 1530]


@pytest.mark.parametrize("kind", KINDS)
def test_a_failed_formula_does_not_mean_cannot(tmp_path, kind):
    with refused("row 2, column C", "#DIV/0!"):
        hrcjax.read(copy(tmp_path, kind), stations=2, sheet="Failed")


def test_a_failed_formula_in_the_short_record_of_xlsb(tmp_path):
    path = copy(tmp_path, "xlsb")
    edit_member(path, "xl/worksheets/sheet3.bin", lambda part: part.replace(b"\x03\x09\x02\0\0\0", b"\x0e\x05"))
    with refused("row 2, column C", "#DIV/0!"):
        hrcjax.read(path, stations=2, sheet="Failed")


def test_a_formula_that_was_never_calculated(tmp_path):
    path = copy(tmp_path, "ods")
    edit_member(path, "content.xml", lambda xml: re.sub(rb'(formula="of:=1/0").*?</text:p>', rb"\1>", xml))
    with refused("row 2, column C", "no saved value"):
        hrcjax.read(path, stations=2, sheet="Failed")


def test_an_xls_whose_formats_cannot_be_read(tmp_path, monkeypatch, caplog):
    monkeypatch.setattr(xls.xlrd, "open_workbook", None)
    monkeypatch.setattr(sheets, "_ask_child", child._sheets)
    with refused("row 4, column D", "--clock h:m"):
        hrcjax.read(copy(tmp_path, "xls"), stations=2)
    assert "formats cannot be read" in caplog.text
    assert hrcjax.read(copy(tmp_path, "xls"), stations=2, clock="h:m").tasks[2].after == ("10",)


@pytest.mark.parametrize("kind", KINDS)
def test_a_file_that_is_cut_off(tmp_path, kind):
    path = copy(tmp_path, kind)
    path.write_bytes(path.read_bytes()[:1500])
    with refused("study.dat", "damaged"):
        hrcjax.read(path, stations=2)


def test_a_record_that_is_too_short(tmp_path, capfd):
    path = copy(tmp_path, "xlsb")
    edit_member(path, XLSB_SHEET, lambda part: part.replace(b"\x05\x10", b"\x05\x01", 1))
    with refused("damaged"):
        hrcjax.read(path, stations=2)
    assert capfd.readouterr().err == ""


@pytest.mark.platform
@pytest.mark.parametrize("column", [90, 16_000], ids=["the cap on memory", "calamine's own limit"])
def test_a_stray_cell_that_would_take_gigabytes(tmp_path, column):
    row = b"\x00\x11" + struct.pack("<I13x", 1_000_000)
    cell = b"\x05\x10" + struct.pack("<IId", column, 0, 1)
    path = copy(tmp_path, "xlsb")
    edit_member(path, XLSB_SHEET, lambda part: part.replace(b"\x92\x01\x00", row + cell + b"\x92\x01\x00"))
    with refused("stray cell", ".xlsx"):
        hrcjax.read(path, stations=2)


def test_a_row_that_is_repeated_past_the_limit(tmp_path):
    cell = b'<table:table-cell office:value-type="boolean" office:boolean-value="true" %s/>'
    row = b'<table:table-row table:number-rows-repeated="1001">%s</table:table-row>'
    path = copy(tmp_path, "ods")
    more = row % (cell % b'table:number-columns-repeated="1000"') + b"<table:table-row "
    edit_member(path, "content.xml", lambda xml: xml.replace(b"<table:table-row ", more, 1))
    with refused("1,000,000 cells"):
        hrcjax.read(path, stations=2)


def test_a_file_that_unpacks_past_the_limit(tmp_path, monkeypatch):
    path = copy(tmp_path, "ods")
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("pad", bytes(100_000))
    monkeypatch.setattr("hrcjax.formats.source.MAX_FILE_BYTES", 100_000)
    with refused("unpacked"):
        hrcjax.read(path, stations=2)
