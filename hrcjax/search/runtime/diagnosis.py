"""Describe the machine and its devices, and say why no GPU is used."""

import ctypes
import os
import platform
import re
import sys
from collections.abc import Iterator
from importlib.metadata import entry_points

import jax

from hrcjax.search.runtime.devices import memory_of
from hrcjax.search.runtime.settings import jax_option
from hrcjax.version import __version__


def describe_software() -> str:
    parts = [f"hrcjax {__version__}", f"JAX {jax.__version__}", *_plug_ins(), f"Python {platform.python_version()}"]
    if driver := _driver_version():
        parts.append(f"a driver for CUDA {driver[0]}.{driver[1]}")
    return f"{', '.join(parts)}, on {platform.system()} {platform.machine()}"


def describe_devices(devices: list[jax.Device]) -> list[str]:
    """A line for each GPU, or one line for the CPU."""
    if devices[0].platform == "cpu":
        return [f"CPU: {len(devices)} device(s), {memory_of(devices[:1]) / 2**30:.1f} GB of memory"]
    return [f"GPU {each.id}: {each.device_kind}, {memory_of([each]) / 2**30:.1f} GB for JAX" for each in devices]


def why_no_gpu(failure: str) -> list[str]:
    """Each cause that can be found, with its remedy. `failure` is what JAX said."""
    return [*_causes(failure)] or [f"The plug-in did not start, or found no card. JAX says: {failure}"]


def _causes(failure: str) -> Iterator[str]:
    if jax_option("platforms") == "cpu":
        yield "JAX_PLATFORMS is cpu. Unset it."
    if sys.platform != "linux":
        yield "JAX uses NVIDIA GPUs only on Linux. On Windows, run hrcjax in WSL 2."
        return
    plug_ins, driver = _plug_ins(), _driver_version()
    if not plug_ins:
        yield "JAX has no GPU plug-in. Install hrcjax with its cuda12 or cuda13 extra."
    if driver is None:
        yield "No NVIDIA driver was found. `nvidia-smi` must list the card; a container must be given access to it."
    elif (needed := re.findall(r"cuda(\d+)", " ".join(plug_ins))) and driver[0] < min(map(int, needed)):
        yield (
            f"The driver supports CUDA {driver[0]}.{driver[1]}, and the plug-in needs CUDA {min(needed)}. "
            "Update the driver, or install the extra that fits it."
        )
    if os.environ.get("CUDA_VISIBLE_DEVICES") in ("", "-1"):
        yield "CUDA_VISIBLE_DEVICES hides every GPU. Unset it."
    if re.search("out.of.memory|RESOURCE_EXHAUSTED", failure, re.IGNORECASE):
        yield "The GPU has no free memory. `nvidia-smi` lists the programs that hold it."


def _plug_ins() -> list[str]:
    return sorted(f"{each.dist.name} {each.dist.version}" for each in entry_points(group="jax_plugins") if each.dist)


def _driver_version() -> tuple[int, int] | None:
    """The newest version of CUDA that NVIDIA's driver supports, such as (12, 4)."""
    number = ctypes.c_int()  # 1000 × major + 10 × minor
    try:
        failed = ctypes.CDLL("libcuda.so.1").cuDriverGetVersion(ctypes.byref(number))
    except OSError:
        return None
    return None if failed else divmod(number.value // 10, 100)
