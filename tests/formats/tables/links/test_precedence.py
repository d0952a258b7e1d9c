import pytest
from typer.testing import CliRunner

from hrcjax.cli.app import app
from tests.formats.refusals import refused
from tests.formats.tables.samples import outline, read_book, read_text, save_book
from tests.formats.tables.shapes import LINE, SQUARE, UNLINKED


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
        (",A,B,C,D ,,,, A,,P,P, B,,,,P C,,,,P D,,,,", "'P' is not a mark"),
        (",x,x, ,,,x ,,,x", "could be a matrix"),
        (",T1,T2,T3,T4 T1,0,1,1,0 T2,0,0,0,1 T3,0,0,0,1 T4,0,0,0,0", "no task 'T1'"),
    ],
)
def test_a_matrix_is_never_passed_over(tmp_path, matrix, phrase):
    sheets = {name: [row.split(",") for row in text.split()] for name, text in (("A", UNLINKED), ("B", matrix))}
    with refused(phrase):
        read_book(tmp_path, sheets)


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
