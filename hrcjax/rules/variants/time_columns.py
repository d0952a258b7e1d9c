"""Find the columns that hold the times of one variant, such as `human@sport` or "Time Sport"."""

from collections.abc import Sequence

from hrcjax.formats.tables.columns.columns import Columns
from hrcjax.formats.tables.common.cell_kinds import is_mark
from hrcjax.formats.tables.common.context import find_name
from hrcjax.formats.tables.common.headings import (
    TIME_ROLES,
    Heading,
    heading_of,
    qualified_heading,
    time_heading,
    without_unit,
)
from hrcjax.formats.tables.common.sheet import Row
from hrcjax.model.faults import shown
from hrcjax.model.problem import MAX_VARIANTS
from hrcjax.shell import quoted

_AROUND_A_NAME = " _-:,/()[]"


def variant_columns(columns: Columns, rows: Sequence[Row], names: Sequence[str], has_mix: bool) -> dict[int, Heading]:
    """The unused columns that hold a variant's times. Skip a team whose time column was given with --column."""
    texts = {column: columns.header.texts[column] for column in columns.unused}
    found = {column: heading for column, text in texts.items() if (heading := qualified_heading(text, names))}
    if not has_mix and not any(heading.qualifier in names for heading in found.values()):
        found = {}
    if not found and names:
        found = _headed_by_names(columns, rows, names)
    settled = {heading.key for heading in columns.headings.values()}
    return {c: h for c, h in found.items() if h.key not in settled and h._replace(qualifier="").key not in settled}


def _headed_by_names(columns: Columns, rows: Sequence[Row], names: Sequence[str]) -> dict[int, Heading]:
    """Find headers such as "Time Sport". A team's columns are used only if every variant has one.

    "Sport" alone is accepted too, if the table has no other time column.
    """
    texts = {column: columns.header.texts[column] for column in columns.unused}
    has_time = columns.of(*TIME_ROLES) or any(
        (h := time_heading(text)) and h.role == "human" for text in texts.values()
    )
    found = {}
    for column, text in texts.items():
        if all(is_mark(row.at(column)) for row in rows) or ((own := heading_of(text)) and own.resource):
            continue
        bare, unit = (text, None) if find_name(text, names) else without_unit(text)
        for name in sorted(names, key=len):
            if (team := _without_name(bare, name)) is not None:
                heading = time_heading(team) if team else None if has_time else Heading("human")
                if heading:
                    found[column] = heading._replace(unit=unit or heading.unit, qualifier=name)
    keys = {heading.key for heading in found.values()}
    return {c: h for c, h in found.items() if all(h._replace(qualifier=name).key in keys for name in names)}


def _without_name(text: str, name: str) -> str | None:
    """Remove the word `name` from the start or end: "Time Sport" gives "Time". None if it is at neither."""
    text, name = text.strip(_AROUND_A_NAME), name.casefold()
    opening, ending = text[: len(name)], text[-len(name) :]
    if opening.casefold() == name and not text[len(name) : len(name) + 1].isalnum():
        return text[len(name) :].lstrip(" _-:,/)]")
    if ending.casefold() == name and not text[: -len(name)][-1:].isalnum():
        return text[: -len(name)].rstrip(" _-:,/([")
    return None


def variant_faults(columns: Columns, names: Sequence[str], has_mix: bool) -> list[str]:
    """Each team needs one column for each variant, or none."""
    headed: dict[tuple[str, str, str], list[int]] = {}
    for column in columns.qualified:
        headed.setdefault(columns.headings[column].key, []).append(column)
    faults, source = [], "--mix" if has_mix or not names else "the sheet of demands"
    if headed and len(names) > MAX_VARIANTS:
        return [f"the {len(names):,} variants in {source} are past the limit of {MAX_VARIANTS} variants."]
    for first, *others in headed.values():
        heading = columns.headings[first]
        if others:
            faults.append(columns.either(heading.as_flag, [first, *others], f"the time {shown(heading.as_flag)}"))
        if heading.qualifier not in names:
            faults.append(
                f"the variant {shown(heading.qualifier)} of {columns.label(first)} has no demand in {source}."
            )
        faults += [
            f"there is no column {shown(wanted.as_flag)}, though {source} has the variant {shown(name)}."
            for name in names
            if (wanted := heading._replace(qualifier=name)).key not in headed
        ]
    return list(dict.fromkeys(faults))


def lack_of_demands(headers: Sequence[str]) -> str | None:
    """The message that demands are missing, if competing headers name variants (human@base, human@sport)."""
    names = list(dict.fromkeys(h.qualifier for text in headers if (h := qualified_heading(text, ()))))
    if len(names) > MAX_VARIANTS:
        return f"{len(names):,} variants are past the limit of {MAX_VARIANTS} variants."
    if len(names) < 2:
        return None
    flag = quoted(",".join(f"{name}=N" for name in names))
    return f"the variants have no demands. Give --mix {flag}, or add a sheet with the columns Variant and Demand."
