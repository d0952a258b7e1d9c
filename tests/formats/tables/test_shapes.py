"""One line, in the shapes that people give their tables."""

import logging

import pytest
from typer.testing import CliRunner

from hrcjax.cli.app import app
from tests.formats.refusals import refused
from tests.formats.tables.samples import outline, read_book, read_text, save_book

LINE = {"A": (set(), {"human": 4}), "B": ({"A"}, {"human": 5}), "C": ({"A"}, {"human": 7})}
LINE["D"] = {"B", "C"}, {"human": 3}
UNLINKED = "Task,Time\nA,4\nB,5\nC,7\nD,3\n"
BODY = "A;4;\nB;5;A\nC;7;A\nD;3;B,C\n"
TABLE = f"Task;Time;After\n{BODY}"
SQUARE = "0,1,1,0\n0,0,0,1\n0,0,0,1\n0,0,0,0\n"
SHAPES = {
    "spill before the time": "Task,After,Time\nA,,4\nB,A,5\nC,A,7\nD,B,C,3\n",
    "spill into notes": "Task,Time,After,Notes\nA,4,,\nB,5,A,\nC,7,A,\nD,3,B,C,\n",
    "sum on top": f"Task;Time;After\n;19;\n{BODY}",
    "sections": "Task;Time;After\nFrame;9;\nA;4;\nB;5;A\nCover;10;\nC;7;A\nD;3;B,C\n",
    "spare rows": f"{TABLE}E;0;\nF;0;\n",
    "table below": f"{TABLE}\nStation;Load\n1;9\n2;10\n",
    "stations below": f"{TABLE}\nResult\nStation 1;9\nStation 2;10\n",
    "people below": f"{TABLE}\nOperator;Time\nE;480\nF;480\n",
    "table below that counts on": f"{TABLE}\nPart;Qty\nE;4\nF;4\n",
    "spare rows with placeholders": "Task;Name;Time;After\nA;A;4\nB;B;5;A\nC;C;7;A\nD;D;3;B,C\nE;free;0\nF;free;#N/A\n",
    "spill under made-up headers": "Task,Time,After,Unnamed: 3\nA,4,,\nB,5,A,\nC,7,A,\nD,3,B,C\n",
    "bare matrix below": f"{UNLINKED}\n{SQUARE}",
    "matrix with its own side": "Task,Time,,A,B,C,D\nA,4,A,0,1,1,0\nB,5,B,0,0,0,1\nC,7,C,0,0,0,1\nD,3,D,0,0,0,0\n",
    "readings and their least": "Task;Obs 1;Obs 2;Min;After\nA;3;5;3;\nB;4;6;4;A\nC;8;6;6;A\nD;2;4;2;B,C\n",
    "pairs below": f"{UNLINKED}\nFrom,To\nA,B\nA,C\nB,D\nC,D\n",
    "matrix beside": "Task,Time,A,B,C,D\nA,4,,x,x,\nB,5,,,,x\nC,7,,,,x\nD,3,,,,\n",
    "sideways": "Vorgang;A;B;C;D\nVorgänger;;A;A;B,C\nZeit;4;5;7;3\n",
    "row for each link": "Task,Time,After\nA,4,\nB,5,A\nC,7,A\nD,3,B\n,,C\n",
    "single blanks": "Task Time (s) After\nA 4\nB 5 A\nC 7 A\nD 3 B C\n",
    "header in a comment": "# Box line\n# task time after\nA 4 -\nB 5 A\nC 7 A\nD 3 B,C\n",
    "counter before the blanks": "# task time after\n1 A 4\n2 B 5 A\n3 C 7 A\n4 D 3 B,C\n",
    "row for each link, retyped": f"{TABLE.replace(',C', '')}D;3.0;C\n",
    "table below with a total": f"{TABLE}\nShift;;Lead\nA;;Ann\nB;;Bo\nTotal;19;\n",
    "aligned": "Task   After   Time\nA              4\nB      A       5\nC      A       7\nD      B, C    3\n",
    "unknown id header": f"Kürzel;Zeit;Vorgänger\n{BODY}",
    "Turkish": f"GÖREV;İşlem Süresi (saniye);Önceki İşlemler\n{BODY}",
    "Vietnamese": f"Công đoạn;Thời gian (giây);Công việc trước\n{BODY}",
    "readings": "Task;Obs 1;Obs 2;After\nA;3;5;\nB;5;;A\nC;8;6;A\nD;2;4;B,C\n",
    "readings under one header": "Task;Time;;After\n;1;2;\nA;3;5;\nB;5;5;A\nC;8;6;A\nD;2;4;B,C\n",
}


@pytest.mark.parametrize("shape", SHAPES)
def test_shapes(tmp_path, shape):
    assert outline(read_text(tmp_path, SHAPES[shape])) == LINE


@pytest.mark.parametrize(
    "links",
    [
        "A,B\nA,C\nB,D\nC,D\n",
        "Task;Predecessors\nB;A\nC;A\nD;B,C\n",
        "A -> B -> D\nA -> C -> D\n",
        "From To\nA B\nA C\nB D\nC D\n",
        ",A,B,C,D\nA,0,0,0,0\nB,1,0,0,0\nC,1,0,0,0\nD,0,1,1,0\n",
        "Start,End\nA,B\nA,C\nB,D\nC,D\n",
        "Destino,Origen\nB,A\nC,A\nD,B\nD,C\n",
        f"Matrix\n{SQUARE}",
        f"A,B,C,D\n{SQUARE}",
        "D,0,0,0,0\nC,1,0,0,0\nB,1,0,0,0\nA,0,1,1,0\n",
    ],
)
def test_links_in_a_second_file(tmp_path, links):
    (tmp_path / "links.txt").write_text(links)
    assert outline(read_text(tmp_path, UNLINKED, links=tmp_path / "links.txt")) == LINE


@pytest.mark.parametrize("command", ["convert study.csv", "solve study.csv --out", "exact study.csv --out"])
def test_no_output_replaces_the_file_of_links(tmp_path, monkeypatch, command):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "study.csv").write_text(UNLINKED)
    links = tmp_path / ("links.xlsx" if "convert" in command else "links.h5")
    links.write_text("From,To\nA,B\n")
    result = CliRunner().invoke(app, f"{command} ./{links.name} --links {links.name} --stations 2 --force")
    assert "input" in result.output
    assert links.read_text() == "From,To\nA,B\n"


def test_links_in_a_second_workbook(tmp_path):
    links = save_book(tmp_path / "links.xlsx", {"Sheet1": [["From", "To"], "AB", "AC", "BD", "CD"]})
    assert outline(read_text(tmp_path, UNLINKED, links=links)) == LINE


@pytest.mark.parametrize(
    ("matrix", "phrase"),
    [
        (",A,B,C,D ,,,, A,,P,P, B,,,,P C,,,,P D,,,,", "'P' is no mark"),
        (",x,x, ,,,x ,,,x", "could be a matrix"),
        (",T1,T2,T3,T4 T1,0,1,1,0 T2,0,0,0,1 T3,0,0,0,1 T4,0,0,0,0", "no task 'T1'"),
    ],
)
def test_a_matrix_is_never_passed_over(tmp_path, matrix, phrase):
    sheets = {name: [row.split(",") for row in text.split()] for name, text in (("A", UNLINKED), ("B", matrix))}
    with refused(phrase):
        read_book(tmp_path, sheets)


@pytest.mark.parametrize(
    "text",
    [
        "Id,Time 1,10 2,4 3,6 4,8 5,3 6,5",
        "Id,Time 1,15 2,1 3,2 4,3 5,4 6,5",
        "Id,Time,After 1,10, 2,4, 3,6,2 4,8,1 5,3,3 6,5,5",
        "Id,Time 1,10 2,4 2a,4 3,9 3a,2 3b,5",
        "Id,Time,Skill_level 1,10,1 2,4,2 3,6,2 4,8,1",
        "Id,Time,Level,After 1,10,1, 2,4,2,1 3,6,2,1",
    ],
)
def test_a_time_that_is_a_sum_by_chance_is_a_task(tmp_path, text):
    assert len(read_text(tmp_path, text.replace(" ", "\n")).tasks) == text.count(" ")


@pytest.mark.parametrize("time", [0, 9])
def test_a_column_of_levels(tmp_path, time):
    text = f"Id,Outline Level,Time,After\n1,1,3,\n2,1,{time},1\n3,2,4,\n4,2,5,\n"
    assert {task.id: task.after for task in read_text(tmp_path, text).tasks} == {"1": (), "3": ("1",), "4": ("1",)}


@pytest.mark.parametrize("rows", ["A,4,23 B,9,28 C,19,38 Total,19,19", "A,4,5 B,9,8 C,16,16 D,19,20 E,31,30 F,40,42"])
def test_cumulative_readings_are_refused(tmp_path, rows):
    with refused("cumulative stopwatch readings"):
        read_text(tmp_path, "\n".join(["Task,Obs 1,Obs 2", *rows.split()]))


def test_pairs_in_one_cell(tmp_path):
    sheets = {"Tasks": [row.split(",") for row in UNLINKED.split()], "Arcs": [["(A, B), (A, C)"], ["B-D"], ["C-D"]]}
    assert outline(read_book(tmp_path, sheets)) == LINE


@pytest.mark.parametrize(
    "ids",
    [
        "1 1.1 1.2 2 2.1 2.2",
        "1 1,1 1,2 2 2,1 2,2",
        "1 2 3 4 5 6",
        "1 1a 1b 2 2a 2b",
        "１ １．１ １．２ ２ ２．１ ２．２",
    ],
)
@pytest.mark.parametrize("sums", [(0, 0), (9, 10), ("", "")])
def test_links_of_groups_pass_to_their_members(tmp_path, ids, sums):
    ids = ids.split()
    rows = zip(ids, "xAByCD", [sums[0], 4, 5, sums[1], 7, 3], ["", "", "", ids[0], "", ids[4]], strict=True)
    problem = read_text(tmp_path, [["Id", "Name", "Time", "After"], *rows])
    assert {name: after for name, (after, _) in outline(problem).items()} == {
        "A": set(), "B": set(), "C": {"A", "B"}, "D": {"C"}
    }  # fmt: skip


@pytest.mark.parametrize(
    ("text", "phrase"),
    [
        ("Task,Time,Robot\nA,4,1\nB,5,\nC,7,1\n", "--column 'ignore=Robot'"),
        ("Task,Manual,Takes\nA,1,4\nB,0,5\nC,1,7\n", "--column 'ignore=Manual'"),
        ("No,Name,Time\n1,,\n2,,\n", "blank form"),
        ("12\n17.5\n26\n", "bare list"),
        ("Time\n12\n17.5\n", "bare list"),
    ],
)
def test_what_holds_no_times(tmp_path, text, phrase):
    with refused(phrase):
        read_text(tmp_path, text)


@pytest.mark.parametrize("gap", ["", "\n"])
def test_an_odd_task_does_not_end_the_table(tmp_path, gap):
    with refused("'abc' is not a number"):
        read_text(tmp_path, f"Task,Time\nFit,4\nGlue,5\n{gap}Pack,abc\nShip,3\n")
    assert len(read_text(tmp_path, f"Task,Time\n1,4\n2,5\n{gap}Pack,3\n").tasks) == 3


@pytest.mark.parametrize("header", ["SAM", "smv", "S.M.V."])
def test_standard_minutes(tmp_path, header):
    assert read_text(tmp_path, f"Task;{header};After\n{BODY}").line.time_unit == "min"


@pytest.mark.parametrize("total", [19, 25])
def test_the_size_is_told_and_a_stated_total_checked(tmp_path, caplog, total):
    caplog.set_level(logging.INFO)
    read_text(tmp_path, f"{TABLE}Total;{total};\n")
    assert "Tasks: 4. Total time: 19. Links: 4." in caplog.text
    assert ("gives a total" in caplog.text) == (total != 19)
