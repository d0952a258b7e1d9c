"""Compiled programs, kept on disk by a hash of their source.

JAX's own cache finds a program by its lowered text, so each process would still spend a second on tracing it.
"""

import hashlib
import os
import pickle
import platform
import zlib
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

import jax
from jax.experimental.compilation_cache.compilation_cache import reset_cache
from jax.experimental.serialize_executable import deserialize_and_load, serialize
from jax.stages import Compiled

import hrckernels
from hrcjax.algorithms.registry import NAMES, find_algorithm
from hrcjax.files import write_atomically
from hrcjax.search.devices import cache_folder
from hrcjax.search.loop import Program


def stored(
    program: Program, devices: list[jax.Device], shapes: Hashable, make: Callable[[], list[Compiled]]
) -> list[Compiled]:
    """What `make` compiles, from the disk if an earlier process has left it there."""
    folder, name = cache_folder(), program.algorithm.name
    if folder is None or name not in NAMES or program.algorithm is not find_algorithm(name):
        return make()  # a user's algorithm could change unseen
    static = program.rules, program.population, program.static, shapes
    key = hashlib.sha256(repr((_source_digest(), _machine(devices), static)).encode())
    path = folder / f"{name}-{key.hexdigest()}"
    with suppress(Exception):  # missing or damaged, in whatever way
        parts = pickle.loads(zlib.decompress(path.read_bytes()))
        return [deserialize_and_load(code, takes, gives, devices[0].client, devices) for code, takes, gives in parts]
    with _without_jaxs_cache():
        functions = make()
    with suppress(Exception), write_atomically(path) as temporary:  # a full disk is no reason not to search
        temporary.write_bytes(zlib.compress(pickle.dumps([serialize(function) for function in functions]), 1))
    return functions


@contextmanager
def _without_jaxs_cache() -> Iterator[None]:
    """On a CPU, a program that was loaded from that cache serialises without its kernels."""
    enabled = jax.config.values["jax_enable_compilation_cache"]
    jax.config.update("jax_enable_compilation_cache", False)
    reset_cache()
    try:
        yield
    finally:
        jax.config.update("jax_enable_compilation_cache", enabled)
        reset_cache()


def _machine(devices: list[jax.Device]) -> tuple[object, ...]:
    """All else that shapes the machine code. The nodes of a cluster may share a folder and differ in processors."""
    processor = platform.node()
    with suppress(OSError, StopIteration), open("/proc/cpuinfo") as lines:
        processor = next(line for line in lines if line.startswith(("flags", "Features")))
    compiler = jax.__version__, jax.lib.__version__, devices[0].client.platform_version, platform.python_version()
    settings = jax.config.values, os.environ.get("XLA_FLAGS")
    return processor, compiler, settings, [(device.id, device.device_kind) for device in devices]


@cache
def _source_digest() -> str:
    search, digest = Path(__file__).parent, hashlib.sha256()
    for folder in (search, search.parent / "algorithms", Path(hrckernels.__file__).parent):
        for path in sorted(folder.rglob("*.py")):
            digest.update(path.read_bytes())
    return digest.hexdigest()
