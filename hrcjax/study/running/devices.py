"""Whether this machine has the devices that a study's runs ask for."""

import threading
from collections.abc import Callable, Iterable

from hrcjax.errors import InputError
from hrcjax.processes import Child
from hrcjax.search.runtime.devices import choose_devices, keep_to_cpu

Wish = tuple[int, str]  # the islands, or 0 for the default, and the device


def only_cpu(wishes: Iterable[Wish]) -> bool:
    return all(device == "cpu" for _, device in wishes)


def check_devices(wishes: set[Wish], owns_process: bool) -> None:
    """Raise InputError for a wish that cannot be met. In the user's own program, the GPUs stay within reach."""
    if owns_process and only_cpu(wishes):
        keep_to_cpu()
    # Most islands first, because the first call fixes how many CPU devices JAX has.
    for islands, device in sorted(wishes, reverse=True):
        choose_devices(device, islands or None)


def gpus_for_workers(wishes: set[Wish]) -> int:
    """Check the wishes and count the GPUs in a passing process, since JAX holds on to every GPU that it has seen."""
    answers = list(Child(_check_and_count, wishes, shows_errors=True))
    answer = answers[0] if answers else "JAX could not start, so the devices are not known."
    if isinstance(answer, str):
        raise InputError(answer)
    return answer


def _check_and_count(wishes: set[Wish], send: Callable[[int | str], None], stop: threading.Event) -> None:
    try:
        check_devices(wishes, owns_process=True)
        send(sum(device.platform != "cpu" for device in choose_devices("auto", None)))
    except InputError as error:
        send(str(error))
