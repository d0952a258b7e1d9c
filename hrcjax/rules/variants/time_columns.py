"""Which columns hold the times of one variant."""

from collections.abc import Collection, Sequence

from hrcjax.formats.tables.columns.columns import Columns
from hrcjax.formats.tables.common.cell_kinds import is_mark
from hrcjax.formats.tables.common.context import TableOptions
from hrcjax.formats.tables.common.headings import TIME_ROLES, Heading, heading_of, time_heading, without_unit
from hrcjax.formats.tables.common.sheet import Row
from hrcjax.model.faults import shown
from hrcjax.model.problem import MAX_VARIANTS
from hrcjax.rules.variants.formats import variant_named
from hrcjax.shell import quoted

_AROUND_A_NAME = " _-:,/()[]"


def variant_heading(header: str, names: Collection[str]) -> Heading | None:
    """That of a header such as `human@sport` or `Cobot@Sport (s)`. A variant that is not in `names` stays as it is."""
    team, _, rest = (part.strip() for part in header.partition("@"))
    if not rest or not (heading := time_heading(team)):
        return None
    name, unit = (rest, None) if variant_named(rest, names) else without_unit(rest)
    return heading._replace(unit=unit or heading.unit, variant=variant_named(name, names) or name or rest)


def variant_columns(columns: Columns, rows: Sequence[Row], options: TableOptions) -> dict[int, Heading]:
    """Of the unused columns. A time column that --column names holds for all variants of its team."""
    names, texts = options.variants, {column: columns.header.texts[column] for column in columns.unused}
    found = {column: heading for column, text in texts.items() if (heading := variant_heading(text, names))}
    if not options.mix and not any(heading.variant in names for heading in found.values()):
        found = {}
    if not found and names:
        found = _headed_by_names(columns, rows, names)
    settled = {heading.key for heading in columns.headings.values()}
    return {c: h for c, h in found.items() if h.key not in settled and h._replace(variant="").key not in settled}


def _headed_by_names(columns: Columns, rows: Sequence[Row], names: Sequence[str]) -> dict[int, Heading]:
    """Such as "Time Sport", or "Sport" alone where no column holds the time, if every variant has one."""
    texts = {column: columns.header.texts[column] for column in columns.unused}
    has_time = columns.of(*TIME_ROLES) or any(
        (h := time_heading(text)) and h.role == "human" for text in texts.values()
    )
    found = {}
    for column, text in texts.items():
        if all(is_mark(row.at(column)) for row in rows) or ((own := heading_of(text)) and own.resource):
            continue
        bare, unit = (text, None) if variant_named(text, names) else without_unit(text)
        for name in sorted(names, key=len):
            if (team := _without_name(bare, name)) is not None:
                heading = time_heading(team) if team else None if has_time else Heading("human")
                if heading:
                    found[column] = heading._replace(unit=unit or heading.unit, variant=name)
    keys = {heading.key for heading in found.values()}
    return {c: h for c, h in found.items() if all(h._replace(variant=name).key in keys for name in names)}


def _without_name(text: str, name: str) -> str | None:
    """The rest of a text that opens or ends with the name as a word."""
    text, name = text.strip(_AROUND_A_NAME), name.casefold()
    opening, ending = text[: len(name)], text[-len(name) :]
    if opening.casefold() == name and not text[len(name) : len(name) + 1].isalnum():
        return text[len(name) :].lstrip(" _-:,/)]")
    if ending.casefold() == name and not text[: -len(name)][-1:].isalnum():
        return text[: -len(name)].rstrip(" _-:,/([")
    return None


def variant_faults(columns: Columns, options: TableOptions) -> list[str]:
    """Each team needs one column for each variant, or none."""
    headed: dict[tuple[str, str, str], list[int]] = {}
    for column in columns.of_variants:
        headed.setdefault(columns.headings[column].key, []).append(column)
    faults, source = [], "--mix" if options.mix or not options.variants else "the sheet of demands"
    if headed and len(options.variants) > MAX_VARIANTS:
        return [f"the {len(options.variants):,} variants in {source} are past the limit of {MAX_VARIANTS} variants."]
    for first, *others in headed.values():
        heading = columns.headings[first]
        if others:
            faults.append(columns.either(heading.spelt, [first, *others], f"the time {shown(heading.spelt)}"))
        if heading.variant not in options.variants:
            faults.append(f"the variant {shown(heading.variant)} of {columns.label(first)} has no demand in {source}.")
        faults += [
            f"there is no column {shown(wanted.spelt)}, though {source} has the variant {shown(name)}."
            for name in options.variants
            if (wanted := heading._replace(variant=name)).key not in headed
        ]
    return list(dict.fromkeys(faults))


def lack_of_demands(headers: Sequence[str]) -> str | None:
    """The fault of rival time columns that are those of variants."""
    names = list(dict.fromkeys(h.variant for text in headers if (h := variant_heading(text, ()))))
    if len(names) > MAX_VARIANTS:
        return f"{len(names):,} variants are past the limit of {MAX_VARIANTS} variants."
    if len(names) < 2:
        return None
    flag = quoted(",".join(f"{name}=N" for name in names))
    return f"the variants have no demands. Give --mix {flag}, or add a sheet with the columns Variant and Demand."
