"""A loop gives the same result as one CPU kernel and, where JAX cannot make one, as ordinary operations."""

import sys

import jax
import numpy as np
import pytest

from hrckernels import jax_version, loops
from hrckernels.tables import Spec

ON_CPU = Spec(("cycle_time",), ((0,),))
METADATA = "jax.experimental.xla_metadata"
needs_tested_jax = pytest.mark.skipif(not jax_version.is_tested_jax(), reason="this JAX is newer than NEWEST_TESTED")


@pytest.fixture(autouse=True)
def new_trial():
    loops._one_kernel_works.cache_clear()
    yield
    loops._one_kernel_works.cache_clear()


def runs_as_one_kernel():
    def powers(bases):
        return loops.in_one_kernel(ON_CPU, lambda: loops.counted(lambda each: each * bases % 1009, bases, 36))

    bases = np.array([2, 17, 311], np.int32)
    lowered = jax.jit(powers).lower(bases)
    assert lowered.compile()(bases).tolist() == [pow(base, 37, 1009) for base in bases.tolist()]
    return "xla_cpu_small_call" in lowered.as_text()


@needs_tested_jax
def test_a_tested_jax_makes_one_kernel():
    assert runs_as_one_kernel()


@pytest.mark.parametrize(
    ("version", "tested"),
    [("0.9.2", True), ("0.12.1", True), ("0.12.2.dev20270104", False), ("0.100.0", False), ("1.0", False)],
)
def test_versions_are_compared_as_numbers(monkeypatch, version, tested):
    monkeypatch.setattr(jax_version, "NEWEST_TESTED", (0, 12, 1))
    monkeypatch.setattr(jax, "__version__", version)
    assert jax_version.is_tested_jax() == tested


def test_an_untested_jax_is_not_even_tried(monkeypatch):
    tries = []
    monkeypatch.setattr(jax_version, "NEWEST_TESTED", (0, 1))
    monkeypatch.setattr(loops, "_as_one_kernel", tries.append)
    assert not runs_as_one_kernel() and not tries


def test_without_the_module(monkeypatch):
    monkeypatch.setitem(sys.modules, METADATA, None)
    assert not runs_as_one_kernel()


@needs_tested_jax
def test_without_eval_jaxpr(monkeypatch):
    monkeypatch.delattr(jax.core, "eval_jaxpr")
    assert not runs_as_one_kernel()


def rejected_by_the_compiler(outputs):
    return jax.tree.map(lambda each: jax.ffi.ffi_call("no_such_kernel", each)(each), outputs)


def miscompiled(outputs):
    return jax.tree.map(lambda each: each + 1, outputs)


@needs_tested_jax
@pytest.mark.parametrize("fault", [rejected_by_the_compiler, miscompiled])
def test_with_an_attribute_that_does_harm(monkeypatch, fault):
    tries = []
    monkeypatch.setattr(f"{METADATA}.set_xla_metadata", lambda outputs, **_: tries.append(1) or fault(outputs))
    assert not runs_as_one_kernel() and len(tries) == 1
