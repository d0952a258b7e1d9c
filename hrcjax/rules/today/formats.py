"""The flag --station-order."""

from collections.abc import Sequence

from hrcjax.errors import InputError
from hrcjax.formats.hooks import FormatHooks, Keyword
from hrcjax.model.faults import refuse, shown
from hrcjax.model.validation_helpers import repeat_faults
from hrcjax.shell import quoted


def _parse_order(order: Sequence[str] | str) -> tuple[str, ...]:
    """Accept a list, or a text with commas between the names (semicolons if a name holds a comma)."""
    items = order.split(";" if ";" in order else ",") if isinstance(order, str) else order
    names = tuple(str(name).strip() for name in items) if isinstance(items, Sequence) else ()
    if not names or not all(names):
        raise InputError(f"--station-order takes today's stations, such as {quoted('Weld,Test')}, not {shown(order)}.")
    refuse(repeat_faults("--station-order", names))
    return names


HOOKS = FormatHooks(keywords=[Keyword("station_order", _parse_order)], result_keys=["moves", "was"])
