import math
import random
from types import SimpleNamespace

import pytest

import hrcjax
from benchmarks import cpsat, rivals


def small_problem(kind, seed):
    dice = random.Random(seed)
    names = {"cobots": ["human", "robot"], "workers": ["a", "b", "c"], "classic": ["human"]}[kind]
    counts = {"human": None}
    resources = [{"name": n, "kind": "robot" if n == "robot" else "human", "count": counts.get(n, 1)} for n in names]
    teams = [[name] for name in names] + [names] * (kind == "cobots")
    tasks = [
        {
            "id": str(i),
            "after": [str(j) for j in range(i) if dice.random() < 0.3],
            "modes": [{"by": by, "time": dice.randint(2, 20)} for by in teams if by == teams[0] or dice.random() < 0.7],
        }
        for i in range(8)
    ]
    line = {"stations": 3, "work": "single" if kind == "workers" else "parallel"}
    return hrcjax.read({"line": line, "resources": resources, "tasks": tasks})


@pytest.mark.parametrize("kind", ["cobots", "workers", "classic"])
@pytest.mark.parametrize("seed", range(3))
def test_the_rival_models_reach_the_exact_solvers_optimum(kind, seed):
    problem = small_problem(kind, seed)
    assert cpsat.covers(problem, "cycle_time")
    proven = hrcjax.solve_exact(problem, solver="cpsat", heuristic=False)
    assert cpsat.solve(problem, 60, seed).cycle_time == proven.best.cycle_time


def test_the_rival_model_uses_no_cobot_where_there_is_none():
    problem = hrcjax.read(small_problem("cobots", 0), robots=0)
    assert cpsat.solve(problem, 60, 0).cycle_time == hrcjax.solve_exact(problem, heuristic=False).best.cycle_time


def test_the_rival_models_decline_a_u_line():
    assert not cpsat.covers(hrcjax.read(small_problem("classic", 0), layout="u", work="sequential"), "cycle_time")


def test_the_table_has_each_solvers_excess_spread_and_duels(monkeypatch):
    by_seed = {"auto": [100, 102], "ga": [110, 100], "pso": [120, 120], rivals.CPSAT: [math.inf, 102]}
    monkeypatch.setattr(rivals.Solver, "value", lambda solver, case, problem, seed: by_seed[solver.name][seed % 2])
    problems = [(SimpleNamespace(seconds=3, objective="cycle_time"), small_problem("classic", 0))] * 2
    assert rivals.best_method(problems, ["pso", "ga"]) == "ga"
    assert list(rivals.compare("toy", problems, "ga", 2, [10])) == [
        ("toy", "auto", "3 s", "1.00%", "0.00% to 2.00%", "2.0%", "", "0"),
        ("toy", "ga", "3 s", "5.00%", "0.00% to 10.00%", "10.0%", "2, 0, 2", "0"),
        ("toy", "CP-SAT", "30 s", "2.00%", "2.00% to 2.00%", "2.0%", "2, 2, 0", "2"),
    ]
