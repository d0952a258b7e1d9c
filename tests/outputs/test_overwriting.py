"""The rule, through every command that writes. No line meets the takt here, so nothing is compiled."""

import os
import shutil
from pathlib import Path
from types import SimpleNamespace

import h5py
import openpyxl
import pytest
from typer.testing import CliRunner

import hrcjax
from hrcjax.cli.app import app
from hrcjax.cli.overwriting import problem_files
from hrcjax.formats.examples import example_path
from tests.lines import small_result

SOLVE = "solve p.dat --cycle-time 0.001"
EXACT = "exact p.dat --cycle-time 0.001 --solver highs"
WRITERS = [
    (f"{SOLVE} --out", "own.h5"),
    (f"{SOLVE} --out", "own.docx"),
    (f"{EXACT} --out", "own.h5"),
    (f"{EXACT} --out", "own.xls"),
    (f"{EXACT} --export", "own.lp"),
    (f"{EXACT} --export", "own.mps"),
    ("convert pump", "own.json"),
    ("convert pump", "own.xlsx"),
    ("generate li --tasks 8 --out", "own.json"),
    ("report run.h5 --out", "own.xlsx"),
    ("report run.h5 --out", "own.csv"),
    ("report run.h5 --out", "own.html"),
]
OWN_TEXTS = {
    ".json": '{"tasks": []}',
    ".lp": "\\ File written by HiGHS .lp file handler\nmin\n obj: +1 x\nst\n r0: +1 x >= +1\nend\n",
    ".html": "<!doctype html><p>Notes on hrcjax</p>",
}


def run(command):
    return CliRunner().invoke(app, command, catch_exceptions=False)


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(example_path("pump"), "p.dat")
    hrcjax.save(small_result(), "run.h5")


def write_users_own(path):
    if path.suffix == ".h5":
        with h5py.File(path, "w") as file:
            file["measurements"] = [1, 2]
    elif path.suffix == ".xlsx":
        openpyxl.Workbook().save(path)
    else:
        path.write_text(OWN_TEXTS.get(path.suffix, "task,time\na,1\n"))


def assert_refused(command, path, cause):
    before = Path(path).read_bytes()
    done = run(command)
    assert (done.exit_code, done.stdout) == (2, "") and cause in done.stderr
    assert Path(path).read_bytes() == before


@pytest.mark.parametrize(("command", "name"), WRITERS)
def test_only_force_replaces_a_file_of_another_kind(command, name):
    write_users_own(Path(name))
    assert_refused(f"{command} {name}", name, "--force")
    assert run(f"{command} {name} --force").exit_code < 2
    assert run(f"{command} {name}").exit_code < 2  # it is of the command's kind now
    Path(name).write_bytes(b"")
    assert run(f"{command} {name}").exit_code < 2 and Path(name).read_bytes()


@pytest.mark.parametrize(
    ("command", "name"),
    [("cobots pump --cycle-time 0.001 --out .", "cobots-2.h5")]
    + [("compare . --out .", name) for name in ("runs.csv", "algorithms.md", "problems.tex", "convergence.png")],
)
def test_the_rule_holds_for_each_file_in_a_folder(command, name):
    write_users_own(Path(name))
    before = sorted(os.listdir())
    assert_refused(command, name, "--force")
    assert sorted(os.listdir()) == before
    assert run(f"{command} --force").exit_code < 2


def test_what_one_command_wrote_is_safe_from_another():
    run("convert pump line.xlsx")
    assert_refused("report run.h5 --out line.xlsx", "line.xlsx", "not a report")
    run("report run.h5 --out report.xlsx")
    assert_refused("convert pump report.xlsx", "report.xlsx", "not a problem")


@pytest.mark.parametrize("link", [None, os.symlink, os.link])
@pytest.mark.parametrize(
    ("command", "source", "name"),
    [
        ("solve {} --out", "p.dat", "in.dat"),
        ("exact {} --out", "p.dat", "in.dat"),
        ("exact {} --export", "p.dat", "in.lp"),
        ("convert {}", "p.dat", "in.json"),
        ("generate li {} --out", "p.dat", "in.json"),
        ("report {} --out", "run.h5", "in.csv"),
        ("solve pump --start {} --out", "p.dat", "in.dat"),
    ],
)
def test_not_even_force_replaces_an_input(command, source, name, link):
    shutil.copy(source, name)
    if link:
        link(name, f"other-{name}")
    out = f"other-{name}" if link else f"missing/../{name}"
    assert_refused(f"{command.format(name)} {out} --force", name, "input")


def test_examples_and_files_of_links_are_inputs():
    context = SimpleNamespace(params={"problem": "pump", "links": Path("links.csv")})
    assert problem_files(context) == [example_path("pump"), "links.csv"]


def test_two_outputs_need_two_files():
    done = run(f"{EXACT} --export m.lp --out ./m.lp --force")
    assert done.exit_code == 2 and "same file" in done.stderr and not Path("m.lp").exists()


def test_resuming_an_impossible_problem_replaces_only_its_own_run():
    assert_refused(f"{SOLVE} --resume --out run.h5", "run.h5", "another problem")
    Path("new.h5").touch()
    assert [run(f"{SOLVE} --resume --out new.h5").exit_code for _ in range(2)] == [1, 1]


@pytest.mark.parametrize("solver", [hrcjax.solve, hrcjax.solve_exact])
def test_out_follows_the_rule_in_python_too(solver):
    problem = hrcjax.read("pump", cycle_time=0.001)
    with pytest.raises(hrcjax.InputError, match="not an archive"):
        solver(problem, out="p.dat")
    solver(problem, out="p.dat", force=True)
    assert hrcjax.load("p.dat").status == "infeasible"


def test_the_plain_writers_replace_what_they_are_given():
    for name in ("own.h5", "own.json", "own.csv"):
        write_users_own(Path(name))
    hrcjax.save(small_result(), "own.h5")
    hrcjax.write(small_result().problem, "own.json")
    hrcjax.write_report(small_result(), "own.csv")
    hrcjax.write_report(small_result(), "new.csv")
    assert hrcjax.load("own.h5") == small_result()
    assert hrcjax.read("own.json") == small_result().problem
    assert Path("own.csv").read_bytes() == Path("new.csv").read_bytes()
