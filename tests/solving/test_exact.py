import json
import signal
import subprocess
import sys
import threading
from dataclasses import replace
from types import SimpleNamespace

import highspy
import pytest

import hrcjax
from hrcjax.exact import backends, program
from hrcjax.model.result import Result
from hrcjax.model.timetable import Plan, Step, timetable
from tests.brute_force import solved
from tests.problems import cobot_problem, manual_problem, random_problem

# The bounds allow 14, but no tasks add up to it, so the proof of 15 takes the solver.
SMALL = manual_problem([8, 3, 4, 8, 5], stations=2)
HARD = random_problem(3, 24, ["parallel", "crews"])


def exact(problem, **options):
    return hrcjax.solve_exact(problem, **{"heuristic": False, **options})


@pytest.mark.parametrize(("layout", "budget", "cycle_time"), [("straight", 20, 11), ("u", 20, 10), ("u", 70, 8)])
def test_table_3_of_li_et_al(layout, budget, cycle_time, solver):
    result = exact(hrcjax.read("li-2023", layout=layout, budget=budget), solver=solver)
    assert (result.status, result.best.cycle_time, result.settings["solver"]) == ("optimal", cycle_time, solver)


def test_the_heuristics_line_is_kept_if_optimal_and_beaten_if_not(monkeypatch, solver):
    def start_from(*stations):
        line = timetable(SMALL, [Plan(("human",), [Step(i, 0, (0,)) for i in tasks]) for tasks in stations])
        start = Result(SMALL, ("cycle_time",), "feasible", (line,), None, "auto", seconds=100, compile_seconds=3)
        monkeypatch.setitem(sys.modules, "hrcjax.solving.solve", SimpleNamespace(solve=lambda *_, **__: start))
        return line, exact(SMALL, solver=solver, heuristic=True)

    line, result = start_from([0, 1, 2], [3, 4])
    assert (result.status, result.best, result.compile_seconds) == ("optimal", line, 3)
    assert result.seconds >= 100
    line, result = start_from([0, 3], [1, 2, 4])
    assert (result.status, result.history[0].best, result.best.cycle_time) == ("optimal", (16,), 15)


def test_an_open_gap_is_no_proof_however_good_the_line(monkeypatch, solver):
    run = backends.Solver.run
    monkeypatch.setattr(backends.Solver, "run", lambda *args: run(*args)._replace(bound=14))
    result = exact(SMALL, solver=solver)
    assert (result.status, result.best.cycle_time, result.lower_bound) == ("feasible", 15, 14)


@pytest.mark.parametrize("solver", ["cpsat", "highs"])
def test_the_time_limit_gives_a_true_bound_and_no_proof(solver):
    result = exact(HARD, solver=solver, time_limit=0.01)
    assert (result.status, result.solutions) == ("unknown", ())
    assert result.lower_bound > 0
    assert "--time-limit" in result.notes[0]


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_keeps_and_saves_the_lines_so_far(number, monkeypatch, tmp_path, solver):
    run, problem = backends.Solver.run, cobot_problem([(3, 5, 2)] * 6, stations=3)

    def run_then_signal(self, model, deadline):
        outcome = run(self, model, deadline)
        if "cycle" in model.names:
            signal.raise_signal(number)
        return outcome

    monkeypatch.setattr(backends.Solver, "run", run_then_signal)
    result = exact(problem, solver=solver, objectives="num_operators,cycle_time", out=tmp_path / "run.h5")
    assert (result.status, result.interrupted, result.iterations, result.lower_bound) == ("feasible", True, 1, 1)
    assert hrcjax.load(tmp_path / "run.h5").solutions == result.solutions != ()


@pytest.mark.parametrize("solver", ["cpsat", "highs"])
def test_a_signal_stops_the_solver_in_mid_run(monkeypatch, solver):
    wait = backends.wait

    def signal_then_wait(*args, **options):
        if not sent:
            sent.append(signal.raise_signal(signal.SIGINT))
        return wait(*args, **options)

    sent = []
    monkeypatch.setattr(backends, "wait", signal_then_wait)
    result = exact(HARD, solver=solver)
    assert result.interrupted
    assert result.status in ("feasible", "unknown")


def test_numbers_too_fine_for_the_solver_are_proven_to_a_millionth(solver):
    result = exact(manual_problem([1e9, 2e9, 3e9, 1e-9], stations=2), solver=solver)
    assert (result.status, result.best.cycle_time) == ("optimal", 3e9)


def test_a_takt_that_only_rounded_times_meet_gives_no_proof(solver):
    problem = manual_problem([300.000001, 300.000002, 400.000001, 199.999999, 200, 399.999998], cycle_time=600)
    result = exact(problem, solver=solver)
    assert (result.status, result.lower_bound) in (("unknown", 3), ("optimal", 4))
    assert result.status == "optimal" or "more digits" in result.notes[0]


def test_a_simple_proof_of_infeasibility_is_spelt_out():
    result = exact(manual_problem([3, 9], cycle_time=7), solver="highs")
    assert (result.status, result.lower_bound) == ("infeasible", None)
    assert "longer than the takt" in result.notes[0]


def test_a_huge_model_is_refused_before_the_heuristic_runs(monkeypatch):
    monkeypatch.setitem(sys.modules, "hrcjax.solving.solve", None)
    with pytest.raises(hrcjax.InputError, match="hrcjax solve"):
        exact(manual_problem([3] * 2000, stations=500), heuristic=True)


def test_a_model_is_refused_as_its_rows_pass_the_limit(monkeypatch):
    monkeypatch.setattr(program, "MAX_ENTRIES", 50)
    with pytest.raises(hrcjax.InputError, match="too large"):
        exact(SMALL)


def test_without_gurobipy_auto_says_so_once_and_uses_cpsat(monkeypatch, caplog):
    monkeypatch.setitem(sys.modules, "gurobipy", None)
    result = exact(SMALL, objectives="cycle_time,num_stations")
    assert (result.status, result.settings["solver"]) == ("optimal", "cpsat")
    assert caplog.messages == ["Using CP-SAT, since Gurobi (gurobipy) is not installed."]
    with pytest.raises(hrcjax.InputError, match="not installed"):
        exact(SMALL, solver="gurobi")


def test_without_a_valid_licence_auto_uses_cpsat(tmp_path, monkeypatch, caplog):
    (tmp_path / "gurobi.lic").write_text("TYPE=NODE\nVERSION=12\nEXPIRATION=2020-01-01\n")
    monkeypatch.setenv("GRB_LICENSE_FILE", str(tmp_path / "gurobi.lic"))
    assert exact(SMALL).settings["solver"] == "cpsat"
    assert len(caplog.messages) == 1
    assert caplog.messages[0].startswith("Using CP-SAT, since Gurobi cannot run")


def test_a_model_beyond_the_bundled_licence_falls_back(gurobi, caplog):
    # One station makes it easy, and the tasks' rows alone are more than the licence allows.
    problem = manual_problem([1] * 2500, stations=1)
    result = exact(problem)
    assert (result.status, result.best.cycle_time) == ("optimal", 2500)
    if result.settings["solver"] == "gurobi":
        pytest.skip("this Gurobi licence has no size limit")
    assert caplog.messages == ["Using CP-SAT, since the model is too large for Gurobi's licence."]
    with pytest.raises(hrcjax.InputError, match="too large for Gurobi's licence"):
        exact(problem, solver="gurobi")


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
@pytest.mark.parametrize(
    ("seed", "rules", "objective"),
    [
        (1, None, "cycle_time"),
        (2, None, "carbon"),
        (4, None, "cost"),
        (7, None, "energy"),
        (1, ("two_sides", "drift", "copies", "machines", "max_moves"), "cycle_time"),
        (3, ("single", "copies", "strain", "decimals"), "strain"),
        (1, ("single", "today", "takt"), "moves"),
    ],
)
def test_an_exported_model_has_the_optimum_in_the_problems_units(seed, rules, objective, suffix, tmp_path):
    (problem, lines), path = solved(seed, rules), tmp_path / f"model{suffix}"
    exact(problem, solver="highs", objectives=objective, export=path)
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(path))
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(min(getattr(line, objective) for line in lines), abs=1e-4)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"solver": "cplex"}, "--solver must be one of"),
        ({"precedence": 4}, "--precedence must be one of"),
        ({"time_limit": 0}, "--time-limit"),
        ({"time_limit": float("nan")}, "--time-limit"),
        ({"objectives": "speed"}, "not an objective"),
        ({"export": "model.txt"}, "must end in .lp or .mps"),
        ({"out": "no/such/folder/run.h5"}, "cannot be written"),
    ],
)
def test_bad_arguments_are_refused(options, message):
    with pytest.raises(hrcjax.InputError, match=message):
        exact(SMALL, **options)


def test_an_invalid_problem_is_refused():
    with pytest.raises(hrcjax.InputError, match="no tasks"):
        exact(replace(SMALL, tasks=()))


def test_the_command_prints_the_document_and_nothing_from_the_solver(tmp_path, solver):
    hrcjax.write(SMALL, tmp_path / "small.json")
    command = f"-m hrcjax exact small.json --solver {solver} --no-heuristic --json --export small.mps --out run.h5"
    run = subprocess.run([sys.executable, *command.split()], cwd=tmp_path, capture_output=True, check=True)
    document = json.loads(run.stdout)
    assert (document["status"], document["lower_bound"], document["algorithm"]) == ("optimal", 15, "exact")
    assert run.stderr == b""
    assert hrcjax.load(tmp_path / "run.h5").best.cycle_time == 15


@pytest.mark.parametrize("name", ["model.lp", "model.mps"])
def test_a_model_that_is_cut_off_is_an_error_and_leaves_no_file(tmp_path, name):
    resource = pytest.importorskip("resource")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (200, limits[1]))
    try:
        with pytest.raises(hrcjax.InputError, match="cannot be written"):
            exact(SMALL, solver="highs", export=tmp_path / name)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("solvers", [("cpsat", "highs"), ("highs", "cpsat")])
def test_ortools_own_highs_does_not_clash_with_highspy(solvers):
    code = f"""import hrcjax
for solver in {solvers}:
    assert hrcjax.solve_exact(hrcjax.read("li-2023"), solver=solver, heuristic=False).iterations"""
    subprocess.run([sys.executable, "-c", code], check=True)


def test_the_thread_that_ran_highs_releases_its_scheduler(monkeypatch):
    calls, run = [], highspy.Highs.run

    def note(what):
        calls.append((what, threading.current_thread()))

    monkeypatch.setattr(highspy.Highs, "run", lambda self: note("run") or run(self))
    monkeypatch.setattr(highspy.Highs, "resetThreadScheduler", lambda self, blocking: note("reset"), raising=False)
    exact(SMALL, solver="highs")
    assert calls and calls[1::2] == [("reset", thread) for _, thread in calls[::2]]
