"""What other programs write differently from Excel."""

import re
import zipfile

import pytest

import hrcjax
from tests.formats.refusals import refused
from tests.formats.tables.samples import HEADER, LINE, ROWS, edit_member, outline, read_book, save_book

SHEET = "xl/worksheets/sheet1.xml"
HOUR = 1 / 24


def times(problem):
    return [task.modes[0].time for task in problem.tasks]


def with_cell(folder, place, code, content):
    path = save_book(folder / "study.xlsx", {"Study": [["id", "name", "time"], [1, "Glue", (1, code)]]})
    pattern = rf'<c r="{place}"( s="\d+")?.*?</c>'.encode()
    edit_member(path, SHEET, lambda xml: re.sub(pattern, rf'<c r="{place}"\1 {content}</c>'.encode(), xml))
    return path


@pytest.mark.parametrize(
    ("stored", "code", "as_minutes"),
    [
        ("01:30:00", "h:mm", 90),
        ("T01:30:00.000Z", "h:mm", 90),
        ("01:30", "General", 90),
        ("1899-12-30T01:30:00", "h:mm", 90),
        ("1899-12-31T01:30:00.000Z", "h:mm", 90),
        ("PT1H30M", "[h]:mm", 90),
        ("1900-01-01T01:30:00", "[h]:mm:ss", 1530),
        ("P1DT1H30M", "[h]:mm:ss", 1530),
        ("25:30:00", "[h]:mm:ss", 1530),
    ],
)
def test_a_typed_clock_in_iso_form(tmp_path, stored, code, as_minutes):
    path = with_cell(tmp_path, "C2", code, f't="d"><v>{stored}</v>')
    with refused("--clock m:s"):
        hrcjax.read(path, stations=1)
    assert times(hrcjax.read(path, stations=1, clock="m:s")) == [as_minutes]
    assert times(hrcjax.read(path, stations=1, clock="h:m")) == [60 * as_minutes]


@pytest.mark.parametrize("stored", ["00:01:30.25", "1899-12-31T00:01:30.250", "PT1M30.25000S"])
def test_a_clock_with_seconds_in_iso_form(tmp_path, stored):
    assert times(hrcjax.read(with_cell(tmp_path, "C2", "mm:ss", f't="d"><v>{stored}</v>'), stations=1)) == [90.25]


def test_a_date_in_iso_form(tmp_path):
    with refused("the date 2024-05-12"):
        hrcjax.read(with_cell(tmp_path, "C2", "d-mmm", 't="d"><v>2024-05-12T00:00:00</v>'), stations=1)


@pytest.mark.parametrize(
    ("cells", "as_minutes"),
    [
        ([(25.5 * HOUR, "[h]:mm:ss")], [1530]),
        ([(25.5 * HOUR, "[hh]:mm:ss"), (1.5 * HOUR, "[hh]:mm:ss")], [1530, 90]),
        ([(25.5 * HOUR, "[h]:mm:ss"), (90 / 86_400, "mm:ss"), (120 / 86_400, "mm:ss")], [1530, 90, 120]),
        ([(1.5 * HOUR, "mm:ss")], [90]),
    ],
)
def test_typed_minutes_under_a_format_with_seconds(tmp_path, cells, as_minutes):
    table = [["id", "time"], *enumerate(cells, 1)]
    with refused("row 2, column B", "--clock m:s"):
        read_book(tmp_path, table)
    assert times(read_book(tmp_path, table, clock="m:s")) == as_minutes


def test_hours_that_are_shown_as_such_need_no_flag(tmp_path):
    table = [["id", "time"], [1, (1.5 * HOUR, "[h]:mm:ss")], [2, (25.5 * HOUR, "[mm]:ss")], [3, (1 / 86_400, "mm:ss")]]
    assert times(read_book(tmp_path, table)) == [5400, 91_800, 1]


@pytest.mark.parametrize("stored", ["NaN", "inf", "1e308"])
def test_a_number_that_is_none(tmp_path, stored):
    with refused("row 2, column C", "no usable number"):
        hrcjax.read(with_cell(tmp_path, "C2", "mm:ss", f"><v>{stored}</v>"), stations=1)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize(
    "merge",
    [
        '<mergeCell ref="C3:D4"/>',
        "<mergeCell ref='C3:C4'/>",
        '<x:mergeCell xmlns:x="urn:x"\n ref = "$c$3:$c$4"></x:mergeCell>',
        '<mergeCell ref="D4:C3"/><mergeCell ref="A1"/><!-- <mergeCell ref="C3:C5"/> -->',
    ],
)
def test_merges(tmp_path, merge, encoding):
    path = save_book(tmp_path / "study.xlsx", {"Study": [["id", "time", "after"], [1, 4], [2, 5, 1], [3, 6], [4, 7]]})
    merges = f"</sheetData><mergeCells>{merge}</mergeCells>"
    edit_member(path, SHEET, lambda xml: xml.decode().replace("</sheetData>", merges).encode(encoding))
    assert [task.after for task in hrcjax.read(path, stations=2).tasks] == [(), ("1",), ("1",), ()]


@pytest.mark.parametrize("content", ['t="str"><f>A1</f><v>{}</v>', 't="inlineStr"><is><t>{}</t></is>'])
@pytest.mark.parametrize(
    ("stored", "name"),
    [
        ("Glue_x000D__x000A_pad_x000D_", "Glue\r\npad"),
        ("Glue _xD83D__xDD27_", "Glue 🔧"),
        ("Glue _xD83D_", "Glue \ufffd"),
        ("_x005F_x000D_", "_x000D_"),
    ],
)
def test_escaped_text(tmp_path, content, stored, name):
    assert hrcjax.read(with_cell(tmp_path, "B2", "0", content.format(stored)), stations=1).tasks[0].name == name


def with_shared_string(folder):
    path = save_book(folder / "study.xlsx", {"Study": [HEADER, *ROWS]})
    edit_member(path, SHEET, lambda xml: re.sub(rb'<c r="B2".*?</c>', b'<c r="B2" t="s"><v>0</v></c>', xml))
    link = b'<Relationship Id="texts" Type="a/sharedStrings" Target="sharedStrings.xml"/></Relationships>'
    edit_member(path, "xl/_rels/workbook.xml.rels", lambda xml: xml.replace(b"</Relationships>", link))
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("xl/sharedStrings.xml", "<sst><si><t>Place base</t></si></sst>")
    return path


def repack(path, rename=str, edit=bytes):
    with zipfile.ZipFile(path) as archive:
        files = {rename(name): edit(archive.read(name)) for name in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)


@pytest.mark.parametrize(
    ("rename", "edit"),
    [
        (lambda name: name.replace("sharedStrings", "SharedStrings"), bytes),
        (str.upper, bytes),
        (lambda name: name.replace("/", "\\"), bytes),
        (lambda name: f"/{name}", bytes),
        (str, lambda xml: xml.replace(b"worksheets/", b"worksheets\\")),
        (lambda name: name.replace("workbook.", "workbook2."), lambda xml: xml.replace(b"workbook.", b"workbook2.")),
        (lambda name: name.replace("sheet1.", "sheet 1."), lambda xml: xml.replace(b"sheet1.", b"sheet%201.")),
        (lambda name: name.replace("_rels/.rels", "lost"), bytes),
    ],
)
def test_part_names(tmp_path, rename, edit):
    path = with_shared_string(tmp_path)
    repack(path, rename, edit)
    assert outline(hrcjax.read(path, stations=3)) == LINE


@pytest.mark.parametrize(
    ("old", "new", "phrase"),
    [
        (b"<worksheet", b"<!--" + b" " * 50_000 + b'--><!DOCTYPE a [<!ENTITY b "c">]><worksheet', "entities"),
        (b'<row r="3"', b'<row r="2"', "row 2 is there twice"),
        (b'<c r="A2" t="n"><v>1', b'<c r="A2" t="s"><v>-1', "damaged"),
        (b"<sheetData>", b"<sheetData>" + b"<a>" * 3_000, "limit"),
        (b"<sheetData>", b"<!--" + b" " * 1_100_000 + b"--><sheetData>", "1,000,000 bytes"),
    ],
    ids=["entities", "row twice", "negative text number", "deep nesting", "huge comment"],
)
def test_sheets_that_no_spreadsheet_writes(tmp_path, monkeypatch, old, new, phrase):
    monkeypatch.setattr("hrcjax.formats.tables.load.package._MOST_ELEMENTS", 1_000)
    path = save_book(tmp_path / "study.xlsx", {"Study": [HEADER, *ROWS]})
    edit_member(path, SHEET, lambda xml: xml.replace(old, new).partition(b"<a><row")[0])
    with refused(phrase):
        hrcjax.read(path, stations=3)


def test_zip_files_that_are_no_workbook(tmp_path):
    path = save_book(tmp_path / "study.xlsx", {"Study": [HEADER, *ROWS]})
    edit_member(path, "xl/workbook.xml", lambda _: b"<document/>")
    with refused(".docx"):
        hrcjax.read(path, stations=3)
    repack(path, lambda name: f"{name}.old")
    with refused("no workbook"):
        hrcjax.read(path, stations=3)
