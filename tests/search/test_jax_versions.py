"""What must work on every JAX. CI runs this file on the oldest and on the newest."""

import json
import subprocess
import sys

import pytest

import hrcjax
from tests.algorithms.test_registry import lower_for_cuda

# Takes away each undocumented or experimental part that hrcjax uses, and then runs the command line.
BARE_JAX = """
import sys
import jax
import optax

for module in ("xla_metadata", "serialize_executable", "compilation_cache.compilation_cache"):
    sys.modules[f"jax.experimental.{module}"] = None
for name in ("threefry_partitionable", "legacy_prng_key", "debug_key_reuse", "transfer_guard_device_to_device"):
    vars(jax).pop(name, None)
jax.stages.Compiled.memory_analysis = lambda self: "in a new form"
compile = jax.stages.Lowered.compile


def without_options(self, options=None):
    if options:
        raise ValueError("This compiler takes no options.")
    return compile(self)


jax.stages.Lowered.compile = without_options

from hrcjax.cli import main
main()
"""


def run(start, command):
    done = subprocess.run([sys.executable, *start, *command.split(), "--json"], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def test_the_first_command_of_the_readme_gives_a_proven_line():
    result = run(["-m", "hrcjax"], "solve time-study --stations 5 --robots 2 --time-limit 300")
    assert (result["status"], result["solutions"][0]["cycle_time"]) == ("optimal", 55)


@pytest.mark.parametrize("name", ["auto", "pso", "aco", "nsga2"])
def test_a_seed_gives_the_same_valid_line_each_time(name):
    problem = hrcjax.generate("ranganathan", tasks=30, stations=6, seed=1)
    first, again = (
        hrcjax.solve(problem, algorithm=name, objectives="cycle_time,energy", iterations=5, islands=1, seed=7)
        for _ in range(2)
    )
    assert first.evaluations > 0 and first.solutions == again.solutions != ()
    for line in first.solutions:
        hrcjax.verify(problem, line)


def test_a_search_lowers_for_cuda():
    assert lower_for_cuda(hrcjax.read("li-2023"), "pso", "cycle_time").spec.gpu


def test_a_jax_without_its_undocumented_parts_gives_the_same_lines(tmp_path, monkeypatch):
    command = "solve li-2023 --algorithm sampling --population 4 --iterations 3"
    usual = run(["-m", "hrcjax"], command)
    monkeypatch.setenv("JAX_COMPILATION_CACHE_DIR", str(tmp_path))
    assert run(["-c", BARE_JAX], command)["solutions"] == usual["solutions"] != []
    assert not list(tmp_path.glob("sampling-*"))
