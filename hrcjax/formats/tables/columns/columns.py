"""The columns of a task table by their roles, and how messages name them."""

from collections.abc import Sequence
from dataclasses import dataclass

from hrcjax.formats.tables.common.headings import Heading
from hrcjax.formats.tables.common.sheet import letters
from hrcjax.formats.tables.layout.headers import Header
from hrcjax.model.faults import shown
from hrcjax.shell import quoted


@dataclass
class Columns:
    """The headings of the columns in use. Those of the role `ignore` were put aside by a flag.

    The human time is the mean of the columns `readings`, if there are any. `flagged` are those named by --column.
    """

    header: Header
    headings: dict[int, Heading]
    readings: Sequence[int] = ()
    flagged: frozenset[int] = frozenset()

    def of(self, *roles: str) -> list[int]:
        return sorted(column for column, heading in self.headings.items() if heading.role in roles)

    @property
    def id(self) -> int:
        return self.of("id")[0]

    @property
    def name(self) -> int | None:
        return next(iter(self.of("name")), None)

    @property
    def of_variants(self) -> list[int]:
        return sorted(column for column, heading in self.headings.items() if heading.variant)

    @property
    def unused(self) -> list[int]:
        return [column for column in self.header.texts if column not in self.headings]

    def label(self, column: int) -> str:
        return shown(self.header.texts[column]) if column in self.header.texts else f"column {letters(column)}"

    def flag(self, role: str, column: int) -> str:
        """The flag that gives the column that role."""
        text = self.header.texts.get(column, "")
        is_plain = self.header.columns_named(text) == [column] and quoted(text)[1:-1] == text and text.isprintable()
        return f"--column {quoted(f'{role}={text if is_plain else letters(column)}')}"

    def either(self, role: str, rivals: Sequence[int], what: str) -> str:
        readings = " or ".join(map(self.label, rivals))
        return f"{what} could be {readings}. Choose with {' or '.join(self.flag(role, c) for c in rivals)}."
