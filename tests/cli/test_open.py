import pytest
from typer.testing import CliRunner

from hrcjax.cli.app import app
from hrcjax.workbench.server import Server


@pytest.fixture
def served(tmp_path, monkeypatch):
    """The problem of each workbench that was about to be served."""
    problems = []

    def run(server):
        problems.append(server._workbench.current_file.problem)
        server._workbench.close()

    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path))
    monkeypatch.setattr(Server, "run", run)
    return problems


def test_flags_reach_the_problem_and_the_last_work_comes_back(served):
    for arguments in (["time-study", "--cycle-time", "60", "--robots", "2"], []):
        run = CliRunner().invoke(app, ["open", "--no-browser", *arguments])
        assert run.exit_code == 0 and "http://127.0.0.1:" in run.output
    assert [(each.line.cycle_time, each.line.stations, each.resources[1].count) for each in served] == [
        (60, None, 2)
    ] * 2


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["missing.csv"], "missing.csv: There is no such file"),
        (["pump", "--stations", "0"], "pump: stations"),
        (["pump", "--cycle-time", "nan"], "--cycle-time"),
        (["--stations", "3"], "need a FILE"),
    ],
)
def test_bad_input_is_refused(served, arguments, words):
    run = CliRunner().invoke(app, ["open", "--no-browser", *arguments])
    assert run.exit_code == 2 and words in run.output and not served
