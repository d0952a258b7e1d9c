import numpy as np
import pytest

import hrcjax
from hrcjax.archive import load_summary, writing
from hrcjax.model.timetable import Plan, Step, timetable
from tests.lines import result_of
from tests.problems import manual_problem

MEANS = [17.6 / 3, 16.7 / 3, 6.4, 10.6 / 3]  # the optimum is 11.43, with the first two together
TYPED = [5.9, 5.6, 6.4, 3.5]


def saved(path, times, version, monkeypatch, split=((0, 2), (1, 3))):
    """A run that calls this split optimal."""
    problem = manual_problem(times, stations=2)
    line = timetable(problem, [Plan(("human",), [Step(task, 0, (0,)) for task in tasks]) for tasks in split])
    with monkeypatch.context() as patch:
        patch.setattr(writing, "_versions", lambda: {"hrcjax": version})
        result = result_of(problem, [line], status="optimal", lower_bound=line.cycle_time)
        writing.save_checkpoint(result, path, {"version": np.array([2]), "proven": np.array([True])})
    return path


@pytest.mark.parametrize("version", ["0.1.0", "0.2.0"])
@pytest.mark.parametrize("load", [hrcjax.load, load_summary])
def test_an_old_proof_with_many_digits_is_withdrawn(version, load, tmp_path, monkeypatch):
    run = load(saved(tmp_path / "run.h5", MEANS, version, monkeypatch))
    assert run.status == "feasible"
    assert 10.6 < run.lower_bound <= 343 / 30
    assert "withdrawn" in run.notes[-1]


@pytest.mark.parametrize(("times", "version"), [(TYPED, "0.2.0"), (MEANS, hrcjax.__version__)])
def test_other_proofs_stay(times, version, tmp_path, monkeypatch):
    run = hrcjax.load(saved(tmp_path / "run.h5", times, version, monkeypatch))
    assert (run.status, run.lower_bound, run.notes) == ("optimal", run.best.cycle_time, ())


def test_a_resumed_run_goes_past_an_old_false_proof(tmp_path, monkeypatch, caplog):
    path = saved(tmp_path / "run.h5", MEANS, "0.2.0", monkeypatch)
    result = hrcjax.solve(hrcjax.load(path).problem, out=path, resume=True, time_limit=60, islands=1)
    assert (result.status, result.best.cycle_time) == ("optimal", 343 / 30)
    assert "an earlier hrcjax made this run" in caplog.text


def test_in_a_study_a_better_line_of_another_run_cancels_a_proof(tmp_path, monkeypatch, caplog):
    saved(tmp_path / "false.h5", TYPED, hrcjax.__version__, monkeypatch)
    saved(tmp_path / "true.h5", TYPED, hrcjax.__version__, monkeypatch, split=((0, 1), (2, 3)))
    runs = hrcjax.load_study(tmp_path).set_index("file")
    assert runs["status"].to_dict() == {"false.h5": "feasible", "true.h5": "optimal"}
    assert runs["lower_bound"].dropna().to_dict() == {"true.h5": 11.5}
    assert "false.h5: another run has a line below" in caplog.text
