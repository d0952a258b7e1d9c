"""The manual's examples run, and its links lead somewhere."""

import re
import shlex
from pathlib import Path

import pytest
from typer.main import get_command
from typer.testing import CliRunner

from hrcjax.cli.app import app

ROOT = Path(__file__).parents[1]
PAGES = {page.name: page for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]}


def blocks(name, language):
    fenced = re.findall(r"^```(\w*)\n(.*?)^```", PAGES[name].read_text("utf-8"), re.M | re.S)
    return [text for tag, text in fenced if tag == language]


def commands(name):
    """What follows two spaces is a comment."""
    return [shlex.split(line.split("  ")[0]) for line in re.findall(r"^hrcjax (.*)", "".join(blocks(name, "")), re.M)]


@pytest.mark.parametrize("name", [name for name in PAGES if commands(name)])
def test_commands_have_only_flags_that_exist(name):
    for command, *arguments in commands(name):
        get_command(app).commands[command].make_context(command, arguments)


@pytest.mark.parametrize("name", ["engineer.md", "algorithms.md", "exact.md"])
def test_commands_on_shipped_examples_run(name, tmp_path, monkeypatch, quick_compiling):
    monkeypatch.chdir(tmp_path)
    assert commands(name)
    for command in commands(name):
        brief = ["--time-limit", "1"] if command[0] in ("solve", "exact", "cobots") else []
        run = CliRunner().invoke(app, command + brief, catch_exceptions=False)
        assert run.exit_code == 0, (command, run.output)


@pytest.mark.parametrize("name", [name for name in PAGES if blocks(name, "python")])
def test_python_examples_run(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    namespace = {"__name__": "__main__"}
    for block in blocks(name, "python"):
        exec(compile(block, name, "exec"), namespace)


@pytest.mark.parametrize("name", PAGES)
def test_links_lead_to_files(name):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", PAGES[name].read_text("utf-8"))
    assert [target for target in targets if not (PAGES[name].parent / target).exists()] == []
