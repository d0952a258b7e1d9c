"""`hrcjax doctor`, with faked drivers and cards. The CPU stands in for a card, and interprets the kernels."""

from dataclasses import replace
from functools import partial
from types import SimpleNamespace

import jax
import pytest
from typer.testing import CliRunner

from hrcjax.cli.app import app
from hrcjax.search.runtime import devices, diagnosis
from hrcjax.solving import kernel_checks
from hrckernels.tables import Kernels

CPUS = jax.devices("cpu")
NO_BACK_END = "Unknown backend: 'gpu' requested"


def doctor(monkeypatch, gpus=(), failure=""):
    monkeypatch.setattr(devices, "all_devices", lambda: (CPUS, list(gpus), failure))
    return CliRunner().invoke(app, ["doctor"])


@pytest.mark.parametrize(
    ("setting", "cause"),
    [
        ({"plug_ins": []}, "no GPU plug-in"),
        ({"driver": None}, "No NVIDIA driver"),
        ({"plug_ins": ["jax-cuda13-pjrt 0.10.2"]}, "supports CUDA 12.4, and the plug-in needs CUDA 13"),
        ({"failure": "Unable to initialize backend 'cuda': CUDA_ERROR_OUT_OF_MEMORY"}, "no free memory"),
        ({"visible": ""}, "CUDA_VISIBLE_DEVICES hides"),
        ({"platforms": "cpu"}, "JAX_PLATFORMS is cpu"),
        ({"system": "win32"}, "WSL 2"),
        ({}, NO_BACK_END),
    ],
)
def test_it_names_the_one_reason_why_no_gpu_is_used(monkeypatch, setting, cause):
    monkeypatch.setattr(diagnosis, "_plug_ins", lambda: setting.get("plug_ins", ["jax-cuda12-pjrt 0.10.2"]))
    monkeypatch.setattr(diagnosis, "_driver_version", lambda: setting.get("driver", (12, 4)))
    monkeypatch.setattr(diagnosis, "jax_option", lambda name: setting.get(name))
    monkeypatch.setattr(diagnosis, "sys", SimpleNamespace(platform=setting.get("system", "linux")))
    monkeypatch.setenv("CUDA_VISIBLE_DEVICES", setting.get("visible", "0"))
    done = doctor(monkeypatch, failure=setting.get("failure", NO_BACK_END))
    [reason] = done.stdout.partition("runs on the CPU.\n")[2].splitlines()
    assert done.exit_code == 0 and cause in reason


@pytest.mark.skipif(jax.default_backend() != "cpu", reason="there is a GPU")
def test_it_runs_on_this_machine():
    done = CliRunner().invoke(app, ["doctor"])
    assert done.exit_code == 0 and f"CPU: {len(CPUS)} device(s)" in done.stdout and "No GPU" in done.stdout


def test_a_card_is_listed_with_its_memory():
    card = SimpleNamespace(platform="gpu", id=1, device_kind="A40", memory_stats=lambda: {"bytes_limit": 67 << 29})
    assert diagnosis.describe_devices([card]) == ["GPU 1: A40, 33.5 GB for JAX"]


def doctor_with(monkeypatch, check, interpret=True):
    monkeypatch.setattr(kernel_checks, "KERNELS", Kernels(interpret))
    monkeypatch.setattr(kernel_checks, "all_checks", lambda: [check])
    return doctor(monkeypatch, CPUS[:1])


def test_kernels_that_agree_pass(monkeypatch):
    done = doctor_with(monkeypatch, kernel_checks.ranking_check(2))
    assert done.exit_code == 0 and "2 objectives: same as on the CPU" in done.stdout


def test_a_result_that_differs_from_the_cpus_fails(monkeypatch):
    check = kernel_checks.ranking_check(2)._replace(work=lambda spec, points, _: points.at[7, 1].add(spec.gpu))
    done = doctor_with(monkeypatch, check)
    assert done.exit_code == 1 and "FAILED: the results differ from the CPU's" in done.stdout


def test_a_kernel_that_differs_from_plain_xla_fails(monkeypatch):
    def one_too_high(work, arguments, interpret):
        return jax.tree.map(lambda array: array + (array.dtype != bool), work(*arguments))

    monkeypatch.setattr("hrckernels.threads.launch.launch_block", one_too_high)
    done = doctor_with(monkeypatch, kernel_checks.ranking_check(2))
    assert done.exit_code == 1 and "differ from those of plain XLA" in done.stdout


def test_a_kernel_that_does_not_compile_fails(monkeypatch):
    done = doctor_with(monkeypatch, kernel_checks.ranking_check(2), interpret=False)  # a CPU cannot compile it
    assert done.exit_code == 1 and "FAILED" in done.stdout


def test_every_check_runs_a_kernel():
    for check in kernel_checks.all_checks():
        comparisons = []
        spec = replace(check.spec, gpu=True, kernels=Kernels(on_comparison=comparisons.append))
        jax.eval_shape(partial(check.work, spec), *check.arguments)
        assert comparisons, check.name
