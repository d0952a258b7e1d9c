"""Choose the devices of a run, and set JAX's process-wide options."""

import logging
import os
from contextlib import suppress

import jax
import psutil

from hrcjax.errors import InputError
from hrcjax.processes import cores
from hrcjax.search.runtime.settings import jax_option

MOST_CPU_ISLANDS = 16  # the default limit; more islands would mostly wait for each other
GPU_BYTES_PER_MULTIPLE = 1 << 28

log = logging.getLogger("hrcjax")


def choose_devices(device: str, islands: int | None) -> list[jax.Device]:
    """One device for each island: by default every GPU or, without one, a CPU device for each core."""
    _set_up_jax(max(islands or 0, min(cores(), MOST_CPU_ISLANDS)))
    found, failure = _gpus() if device != "cpu" else ([], "")
    if device == "gpu" and not found:
        raise InputError(
            f"--device gpu: JAX finds no GPU ({failure}). Install the cuda12 or cuda13 extra, or use --device cpu."
        )
    if not found:
        if device != "cpu" and "cpu" not in _platforms():
            raise _no_device()
        found = _cpus()
        islands = islands or min(len(found), cores())
    if islands and islands > len(found):
        raise InputError(f"--islands {islands}: JAX has {len(found)} {found[0].platform} device(s) in this process.")
    return found[:islands]


def all_devices() -> tuple[list[jax.Device], list[jax.Device], str]:
    """The CPU's devices, the GPUs, and JAX's reason if there is no GPU. For the owner of a process."""
    if "cpu" not in _platforms():
        jax.config.update("jax_platforms", ",".join([*_platforms(), "cpu"]))
    _set_up_jax(min(cores(), MOST_CPU_ISLANDS))
    gpus, failure = _gpus()
    return _cpus(), gpus, failure


def keep_to_cpu() -> None:
    """Restrict JAX to the CPU. This lasts for the whole process, so only code that owns the process may call it."""
    jax.config.update("jax_platforms", "cpu")


def default_is_gpu() -> bool:
    try:
        return jax.default_backend() != "cpu"
    except AssertionError:  # see _gpus
        raise _no_device() from None


def memory_of(devices: list[jax.Device]) -> int:
    """The bytes available to each island.

    It uses total memory and not free memory, so that a seed gives the same run.
    """
    if devices[0].platform != "cpu":
        with suppress(Exception):  # not every allocator and plug-in tells it; the host's memory is then used
            if limit := min(device.memory_stats()["bytes_limit"] for device in devices):
                return limit
    return psutil.virtual_memory().total // len(devices)


def default_population(on_cpu: int, jobs: int, devices: list[jax.Device]) -> int:
    """A GPU gets a power-of-two multiple of the CPU's population: more with more memory, less with more jobs."""
    if devices[0].platform == "cpu":
        return on_cpu
    multiple = max(1, memory_of(devices) // GPU_BYTES_PER_MULTIPLE * 128 // max(jobs, 128))
    return on_cpu << min(multiple.bit_length() - 1, 6)


def _gpus() -> tuple[list[jax.Device], str]:
    try:
        return jax.devices("gpu"), ""
    except AssertionError:  # JAX skips CUDA on a machine without a card, and then asserts that it has a back end
        return [], f"JAX_PLATFORMS is {','.join(_platforms())}"
    except RuntimeError as error:
        reason = str(error).splitlines()[0]
        if "Unable to initialize backend" in reason:
            log.warning("A GPU plug-in is installed but did not start: %s", reason)
        return [], reason


def _cpus() -> list[jax.Device]:
    with suppress(RuntimeError, AssertionError):
        return jax.devices("cpu")
    # JAX starts all back ends together, so a broken GPU plug-in also makes the CPU unavailable.
    asked = jax_option("platforms")
    try:
        keep_to_cpu()
        return jax.devices("cpu")
    except RuntimeError as error:
        raise InputError(f"--device cpu: JAX has started without the CPU, as JAX_PLATFORMS is {asked}.") from error
    finally:
        jax.config.update("jax_platforms", asked)


def _platforms() -> list[str]:
    return (jax_option("platforms") or "gpu,cpu").split(",")


def _no_device() -> InputError:
    return InputError(
        f"JAX_PLATFORMS is {','.join(_platforms())}, and JAX finds no such GPU. Unset it, or use --device cpu."
    )


def _set_up_jax(cpu_devices: int) -> None:
    """Fill in the settings that the user has left open."""
    os.environ.setdefault("XLA_PYTHON_CLIENT_PREALLOCATE", "false")
    if jax_option("num_cpu_devices", 0) < 0 and "device_count" not in os.environ.get("XLA_FLAGS", ""):
        with suppress(RuntimeError):  # JAX has started already, and keeps its devices
            jax.config.update("jax_num_cpu_devices", cpu_devices)
