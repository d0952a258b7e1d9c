import os
import subprocess
import sys
from itertools import product
from types import SimpleNamespace

import jax
import numpy as np
import pytest

import hrcjax
from hrcjax.search.runtime.devices import choose_devices, default_population

REAL = jax.devices


def gpu(gigabytes):
    return SimpleNamespace(platform="gpu", memory_stats=lambda: {"bytes_limit": gigabytes << 30})


def fake(monkeypatch, gpus):
    def devices(backend=None):
        if backend == "cpu":
            return REAL("cpu")
        if isinstance(gpus, str):
            raise RuntimeError(gpus)
        return gpus

    monkeypatch.setattr(jax, "devices", devices)


def test_every_gpu_is_an_island_unless_the_cpu_is_asked_for(monkeypatch):
    cards = [gpu(8), gpu(8)]
    fake(monkeypatch, cards)
    assert choose_devices("auto", None) == cards
    assert choose_devices("gpu", 1) == cards[:1]
    assert choose_devices("cpu", 2) == REAL("cpu")[:2]


def test_a_missing_gpu_is_an_error_only_when_asked_for(monkeypatch, caplog):
    fake(monkeypatch, "Unknown backend: 'gpu' requested")
    assert choose_devices("auto", 1) == REAL("cpu")[:1]
    assert not caplog.text
    with pytest.raises(hrcjax.InputError, match="no GPU"):
        choose_devices("gpu", None)


def test_a_plug_in_that_fails_to_start_is_reported(monkeypatch, caplog):
    fake(monkeypatch, "Unable to initialize backend 'cuda': driver too old")
    assert choose_devices("auto", 1) == REAL("cpu")[:1]
    assert "driver too old" in caplog.text
    with pytest.raises(hrcjax.InputError, match="driver too old"):
        choose_devices("gpu", None)


def test_the_default_population_follows_total_memory_and_size():
    assert default_population(256, 128, REAL("cpu")) == 256
    assert [default_population(256, 128, [gpu(size)]) for size in (4, 6, 16, 80)] == [4096, 4096, 16384, 16384]
    assert default_population(256, 1024, [gpu(16)]) == 2048


@pytest.mark.parametrize("statistics", [None, {}, {"bytes_limit": 0}, "in a new form"])
def test_a_gpu_that_does_not_tell_its_memory_gets_a_population(statistics):
    assert default_population(256, 128, [SimpleNamespace(platform="gpu", memory_stats=lambda: statistics)]) >= 256


@pytest.mark.skipif(jax.default_backend() == "gpu", reason="there is a GPU")
def test_asking_jax_for_cuda_without_a_gpu_is_bad_input():
    code = """
import hrcjax, pytest
problem = hrcjax.read("pump", cycle_time=0.001)
for call in (hrcjax.solve, hrcjax.Evaluator, lambda problem: hrcjax.solve(problem, device="gpu")):
    with pytest.raises(hrcjax.InputError, match="JAX_PLATFORMS is cuda"):
        call(problem)
assert hrcjax.solve(problem, device="cpu").device == "cpu"
"""
    subprocess.run([sys.executable, "-c", code], env={**os.environ, "JAX_PLATFORMS": "cuda"}, check=True)


@pytest.mark.parametrize(
    ("command", "starts"),
    [
        ("solve pump --cycle-time 0.001", True),
        ("solve pump --cycle-time 0.001 --device cpu", False),
        ("cobots pump --cycle-time 0.001 --device cpu", False),
        ("batch cpu.toml --out runs", False),
        ("batch auto.toml --out runs --workers 1", False),
    ],
)
def test_a_process_that_needs_no_gpu_starts_no_other_back_end(tmp_path, command, starts):
    for device in ("cpu", "auto"):
        (tmp_path / f"{device}.toml").write_text(f'problems = "pump"\ncycle_time = 0.001\ndevice = "{device}"')
    code = """
from jax.extend.backend import register_backend_factory
from hrcjax.cli import main
register_backend_factory("card", lambda: print("card started"), fail_quietly=True)
main()
"""
    done = subprocess.run([sys.executable, "-c", code, *command.split()], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode < 2 and "Traceback" not in done.stderr
    assert ("card started" in done.stdout) == starts


def test_a_jax_without_our_options_keeps_its_own_devices(monkeypatch):
    monkeypatch.setattr(jax, "config", SimpleNamespace())
    assert choose_devices("cpu", 2) == REAL("cpu")[:2]


def test_importing_changes_no_setting_of_jax():
    code = (
        "import jax; before = dict(jax.config.values); import hrcjax; hrcjax.solve; assert jax.config.values == before"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


@pytest.mark.gpu
@pytest.mark.skipif(jax.default_backend() != "gpu", reason="no GPU")
def test_a_gpu_decodes_as_the_cpu_does():
    from hrcjax.packing.pack import pack
    from tests.kernels.decoding.test_decoders import DECODERS, MIXES, random_genomes
    from tests.problems import random_problem

    for rules, decode in product(MIXES.values(), DECODERS.values()):
        packed = pack(random_problem(0, 20, rules), ("cycle_time", "cost", "num_operators"))
        inputs = packed.tables, random_genomes(packed, 0)
        cpu, card = (decode(packed.spec, *jax.device_put(inputs, REAL(kind)[0])) for kind in ("cpu", "gpu"))
        np.testing.assert_array_equal(cpu.objectives, card.objectives)
        np.testing.assert_array_equal(cpu.lines.placements, card.lines.placements)
