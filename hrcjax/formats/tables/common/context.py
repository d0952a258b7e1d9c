"""The flags that settle how a task table is read."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from hrcjax.errors import InputError
from hrcjax.model.faults import refuse, shown
from hrcjax.model.problem import Variant
from hrcjax.model.validate import LINE_CHOICES
from hrcjax.model.validating import repeat_faults
from hrcjax.shell import quoted

_CHOICES = {
    "decimal": ("point", "comma"),
    "clock": ("m:s", "h:m"),
    "dash": ("range", "list"),
    "zero": ("cannot", "time"),
    "time_unit": LINE_CHOICES["time_unit"],
}


@dataclass(frozen=True)
class TableOptions:
    """`columns` holds (role, header) pairs. `variants` are the names of those in `mix` or on a sheet of demands.

    `asked_for` names the flags given, the objectives and the layout: a column that they need is never left out.
    """

    sheet: str | None = None
    columns: tuple[tuple[str, str], ...] = ()
    encoding: str | None = None
    decimal: str | None = None
    clock: str | None = None
    dash: str | None = None
    zero: str | None = None
    time_unit: str | None = None
    links: str | os.PathLike[str] | None = None
    station_order: tuple[str, ...] = ()
    mix: tuple[Variant, ...] = ()
    asked_for: frozenset[str] = frozenset()
    variants: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if not isinstance(self.links, str | os.PathLike | None):
            raise InputError(f"--links takes the path of a file, not {shown(self.links)}.")
        refuse(
            f"--{key.replace('_', '-')} must be one of {', '.join(choices)}, not {shown(getattr(self, key))}."
            for key, choices in _CHOICES.items()
            if getattr(self, key) not in (None, *choices)
        )


def column_pairs(column: Mapping[str, str] | Iterable[str] | str | None) -> tuple[tuple[str, str], ...]:
    """(role, header) pairs from a mapping, or from texts of the form ROLE=HEADER."""
    if isinstance(column, Mapping):
        return tuple(column.items())
    pairs = []
    for text in [column] if isinstance(column, str) else column or ():
        role, equals, header = text.partition("=")
        if not equals:
            raise InputError(f"--column takes ROLE=HEADER, such as {quoted('human=Time 2024')}, not {shown(text)}.")
        pairs.append((role.strip(), header.strip()))
    return tuple(pairs)


def station_names(order: Sequence[str] | str | None) -> tuple[str, ...]:
    """From a list, or from a text with commas between them, or semicolons if a name holds a comma."""
    if order is None:
        return ()
    items = order.split(";" if ";" in order else ",") if isinstance(order, str) else order
    names = tuple(str(name).strip() for name in items) if isinstance(items, Sequence) else ()
    if not names or not all(names):
        raise InputError(f"--station-order takes today's stations, such as {quoted('Weld,Test')}, not {shown(order)}.")
    refuse(repeat_faults("--station-order", names))
    return names
