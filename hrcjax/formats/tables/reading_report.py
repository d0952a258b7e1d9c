"""What the reader has made of a table, for showing the sheet as it was read, even if it is then refused."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from hrcjax.formats.tables.columns.columns import Columns
from hrcjax.formats.tables.common.sheet import Row, Sheet
from hrcjax.formats.tables.layout.headers import Header


@dataclass
class Seen:
    """Filled in this order, as far as the reader gets."""

    sheets: Sequence[Sheet] = ()
    sheet: Sheet | None = None
    header: Header | None = None
    columns: Columns | None = None
    task_rows: Sequence[Row] | None = None


_seen: ContextVar[Seen | None] = ContextVar("seen", default=None)


@contextmanager
def witnessing() -> Iterator[Seen]:
    token = _seen.set(seen := Seen())
    try:
        yield seen
    finally:
        _seen.reset(token)


def witness() -> Seen:
    """Where the reader notes its findings. If nobody asks for them, they go nowhere."""
    return _seen.get() or Seen()
