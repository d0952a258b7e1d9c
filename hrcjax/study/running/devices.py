"""Check that this machine has the devices that a study's runs ask for."""

import threading
from collections.abc import Callable, Iterable

from hrcjax.errors import InputError
from hrcjax.processes import Child
from hrcjax.search.runtime.devices import choose_devices, keep_to_cpu

DeviceRequest = tuple[int, str]  # the number of islands (0 for the default), and a device such as "gpu"


def only_cpu(requests: Iterable[DeviceRequest]) -> bool:
    return all(device == "cpu" for _, device in requests)


def check_devices(requests: set[DeviceRequest], owns_process: bool) -> None:
    """Raise InputError for a request that cannot be met. JAX is restricted to the CPU only if `owns_process`."""
    if owns_process and only_cpu(requests):
        keep_to_cpu()
    # Most islands first, because the first call fixes how many CPU devices JAX has.
    for islands, device in sorted(requests, reverse=True):
        choose_devices(device, islands or None)


def gpus_for_workers(requests: set[DeviceRequest]) -> int:
    """Check the requests and count the GPUs. A child process does this, because JAX never releases a GPU."""
    answers = list(Child(_check_and_count, requests, shows_errors=True))
    answer = answers[0] if answers else "JAX could not start, so the devices are not known."
    if isinstance(answer, str):
        raise InputError(answer)
    return answer


def _check_and_count(requests: set[DeviceRequest], send: Callable[[int | str], None], stop: threading.Event) -> None:
    try:
        check_devices(requests, owns_process=True)
        send(sum(device.platform != "cpu" for device in choose_devices("auto", None)))
    except InputError as error:
        send(str(error))
