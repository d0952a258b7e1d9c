"""Choose the role of each column. Where two columns could have one role, the user must decide."""

import re
from collections import Counter
from collections.abc import Sequence
from statistics import fmean
from typing import Protocol

from hrcjax.errors import InputError
from hrcjax.formats.tables.columns.columns import Columns
from hrcjax.formats.tables.columns.readings import are_cumulative, holds_statistic, reading_columns
from hrcjax.formats.tables.common.cell_kinds import may_be_time, rough_amount, words_in_lists
from hrcjax.formats.tables.common.context import TableContext, TableOptions, find_name
from hrcjax.formats.tables.common.headings import (
    LABEL_ROLES,
    LINK_ROLES,
    TIME_ROLES,
    Header,
    Heading,
    all_roles,
    heading_of,
    without_unit,
)
from hrcjax.formats.tables.common.rule_roles import rule_role, rule_roles
from hrcjax.formats.tables.common.sheet import Row, column_lettered, letters
from hrcjax.formats.tables.common.vocabulary import fold, folded_words, loose_key, meanings_of, words_of
from hrcjax.formats.tables.layout.task_sheet import TaskSheet
from hrcjax.model.faults import shown, suggestion
from hrcjax.shell import quoted

_SHARE_NAMED = 0.75  # in a column of task names, more than this share of the rows have different texts


class TimeColumnFinder(Protocol):
    """What this stage needs of a rule that gives a team several time columns, such as human@base and human@sport."""

    def headings(self, columns: Columns, rows: Sequence[Row]) -> dict[int, Heading]:
        """The unused columns that hold the rule's times, with their headings."""

    def column_faults(self, columns: Columns) -> list[str]:
        """Faults such as a missing column."""

    def explain_rivals(self, fault: str, headers: Sequence[str]) -> str:
        """Improve the message `fault`, which says that any of `headers` could be the time of one team."""


def choose_columns(
    found: TaskSheet, rows: Sequence[Row], context: TableContext, finders: Sequence[TimeColumnFinder]
) -> tuple[Columns, list[str]]:
    """The columns that could be chosen, and the faults. Roles come from --column, else the rules, else the headers."""
    sheet, header, _ = found
    flagged = _headings_from_flags(header, context.options)
    columns = Columns(sheet, header, flagged, flagged=frozenset(flagged))
    settled = {(heading.role, resource) for heading in flagged.values() for resource in (heading.resource, "")}
    for finder in finders:
        columns.headings |= finder.headings(columns, rows)
    hints = {c: heading_of(header.texts[c]) for c in columns.unused if not _only_looks_like_time(columns, c)}
    # `hinted` has the roles that the headers suggest. The steps below copy the confirmed roles to `columns`.
    hinted = Columns(sheet, header, {c: h for c, h in hints.items() if h and (h.role, h.resource) not in settled})
    faults = [fault for finder in finders for fault in finder.column_faults(columns)]
    faults += [*_choose_readings(columns, hinted, rows), *_choose_times(columns, hinted, rows, finders)]
    faults += [*_choose_lists(columns, hinted), *_choose_labels(columns, hinted, rows, context.named_elsewhere)]
    return columns, [f"{columns.header_place()}: {fault}" for fault in dict.fromkeys(faults)]


def _only_looks_like_time(columns: Columns, column: int) -> bool:
    """Whether a header that reads as a time is a rule's column, or a summary of columns such as human@sport."""
    text = columns.header.texts[column]
    heading = heading_of(text)
    if not heading or heading.role not in TIME_ROLES:
        return False
    is_derived = not heading.is_exact or "average" in meanings_of(text)
    is_split = any(columns.headings[other][:2] == heading[:2] for other in columns.qualified)
    return bool(rule_role(text)) or (is_derived and is_split)


def _headings_from_flags(header: Header, options: TableOptions) -> dict[int, Heading]:
    """The headings that --column gives."""
    headings, roles = dict[int, Heading](), [*all_roles(), "ignore"]
    for wanted, name in options.columns:
        team, _, qualifier = wanted.partition("@") if options.qualifiers or ":" not in wanted else (wanted, "", "")
        role, _, resource = (team, "", "") if team in rule_roles("value") else team.partition(":")
        qualifier = find_name(qualifier, options.qualifiers) or qualifier
        role = "human" if role == "time" else role
        if role not in roles or ((resource or qualifier) and role not in TIME_ROLES):
            raise InputError(f"--column: {shown(wanted)} is no role. {suggestion(role, roles)}")
        matches = header.columns_named(name) or [c for c in [column_lettered(name)] if c is not None]
        if not matches:
            raise InputError(f"--column: no header is {shown(name)}. {suggestion(name, header.texts.values())}")
        if len(matches) > 1:
            places = ", ".join(map(letters, matches))
            raise InputError(f"--column: {shown(name)} heads columns {places}. Give a letter.")
        if matches[0] in headings:
            raise InputError(f"--column: {shown(name)} is given two roles.")
        is_taken = (role, resource, qualifier) in {each.key for each in headings.values()}
        if role in ("id", "name", *TIME_ROLES, *rule_roles("value")) and is_taken:
            raise InputError(f"--column: the role {wanted} is given two columns.")
        stated = heading_of(header.texts.get(matches[0], ""))
        headings[matches[0]] = Heading(role, resource, stated.unit if stated else None, qualifier=qualifier)
    return headings


def _choose_readings(columns: Columns, hinted: Columns, rows: Sequence[Row]) -> list[str]:
    """The time is the mean of the stopwatch readings, unless a column holds a time computed from them."""
    texts = columns.header.texts
    readings = [] if columns.of("human") else reading_columns({c: texts[c] for c in columns.unused}, rows)
    if not readings:
        return []
    unit = without_unit(texts[readings[0]])[1]
    sums_and_least = [c for c in hinted.of("total") if any(holds_statistic(f, c, readings, rows) for f in (sum, min))]
    for column in (*readings, *sums_and_least):
        hinted.headings.pop(column, None)
    computed = [c for c in hinted.of("human", "total") if any(rough_amount(row.at(c)) for row in rows)]
    for column in computed:
        hinted.headings[column] = hinted.headings[column]._replace(unit=hinted.headings[column].unit or unit)
    if computed:
        return []
    others = [column for column in columns.unused if column not in (*readings, *hinted.headings)]
    # Look for the mean only under unknown headers. If the readings hardly differ, "Min" and "Max" also match it.
    unknown = [column for column in others if not any(meanings_of(texts[column]))]
    if means := [column for column in unknown if holds_statistic(fmean, column, readings, rows)]:
        hinted.headings[means[0]] = Heading("human", "", without_unit(texts[means[0]])[1] or unit, is_exact=False)
        return []
    columns.readings = readings
    columns.headings |= dict.fromkeys(readings, Heading("human", "", unit))
    if are_cumulative(readings, rows):
        return [
            f"the readings from {columns.label(readings[0])} on could be the tasks' times, or cumulative stopwatch "
            f"readings (continuous timing). Add a column of times, and name it with --column {quoted('human=HEADER')}."
        ]
    return []


def _choose_times(
    columns: Columns, hinted: Columns, rows: Sequence[Row], finders: Sequence[TimeColumnFinder]
) -> list[str]:
    # A column "Operator" that holds people's names does not compete with a column "Time".
    timed = [c for c in hinted.of(*TIME_ROLES, "total") if any(may_be_time(row.at(c)) for row in rows)]
    timed = [c for c in timed if not (columns.readings and hinted.headings[c].role == "human")]
    # But a column of mistyped times is kept, so that its faults are reported.
    taken = {hinted.headings[column][:2] for column in timed}
    taken |= {heading[:2] for heading in columns.headings.values()}
    mistyped = [
        c for c in hinted.of(*TIME_ROLES) if hinted.headings[c].is_exact and hinted.headings[c][:2] not in taken
    ]
    timed += [column for column in mistyped if any(re.search(r"\d", row.text(column)) for row in rows)]
    has_human = columns.of("human") or set(timed) & set(hinted.of("human"))
    rivals: dict[tuple[str, str], list[int]] = {}
    for column in timed:
        heading = hinted.headings[column]
        if heading.role != "total" or not has_human:
            role = "human" if heading.role == "total" else heading.role
            rivals.setdefault((role, heading.resource), []).append(column)
    faults = []
    for (role, resource), candidates in rivals.items():
        candidates = _mean_columns(columns, candidates) or candidates
        columns.headings[candidates[0]] = hinted.headings[candidates[0]]._replace(role=role)
        if len(candidates) > 1:
            fault = columns.either(f"{role}:{resource}".rstrip(":"), candidates, f"the {role} time")
            fault += f" If they are different types, head each {role}:NAME."
            for finder in finders:
                fault = finder.explain_rivals(fault, [columns.header.texts[c] for c in candidates])
            faults.append(fault)
    if not rivals and not hinted.of(*TIME_ROLES) and not columns.of(*TIME_ROLES):
        faults.append(f"no column of times was recognised. {_advice(columns, 'human')}")
    if not columns.of(*TIME_ROLES):  # take a column with no valid time, so that its faults are reported
        columns.headings |= {column: hinted.headings[column] for column in hinted.of(*TIME_ROLES)[:1]}
    return faults


def _mean_columns(columns: Columns, rivals: Sequence[int]) -> list[int]:
    """The competing time columns that hold a mean. Empty unless all others hold statistics such as the maximum."""
    words = {column: set(folded_words(columns.header.texts[column])) for column in rivals}
    statistics = {"median", "minimum", "maximum", "max"}
    if any("max" in words_of(fold(text)) for text in columns.header.texts.values()):  # alone, "min" is the unit
        statistics.add("min")
    means = [c for c in rivals if "average" in meanings_of(columns.header.texts[c]) and "median" not in words[c]]
    return means if all(words[column] & statistics for column in rivals if column not in means) else []


def _choose_lists(columns: Columns, hinted: Columns) -> list[str]:
    """Choose the columns of links and other lists. A role may have several: "Predecessor 1", "Predecessor 2"."""
    links = hinted.of(*LINK_ROLES)
    exact = [column for column in links if hinted.headings[column].is_exact]
    for column in (*(exact if exact or columns.of(*LINK_ROLES) else links), *hinted.of(*rule_roles("list", "tasks"))):
        columns.headings[column] = hinted.headings[column]
    return [columns.which_way(column) for column in hinted.of("link")]


def _choose_labels(columns: Columns, hinted: Columns, rows: Sequence[Row], named_elsewhere: set[str]) -> list[str]:
    """Choose the ids and names. The ids are the column that the links refer to, which may not be the first."""
    ranked = [column for role in LABEL_ROLES for column in hinted.of(role)]
    ranked = [column for column in ranked if any(row.at(column) for row in rows)] or ranked
    ranked.sort(key=lambda column: not hinted.headings[column].is_exact)
    links = columns.of(*LINK_ROLES)
    named = words_in_lists(row.at(column) for row in rows for column in links) or named_elsewhere
    if not columns.of("id") and (unknown := _ids_under_unknown_headers(columns, hinted, rows, ranked, named)):
        if len(unknown) > 1:
            return [columns.either("id", unknown, "the ids to which the links refer")]
        columns.headings[unknown[0]] = Heading("id")
        if not ranked and not columns.of("name"):
            columns.headings |= {column: Heading("name") for column in _columns_of_names(columns, rows)[:1]}
    if not columns.of("id"):
        if not ranked:
            return [f"no column of task ids or names was recognised. {_advice(columns, 'id')}"]
        contenders = [column for column in ranked if hinted.headings[column].role != "name"] or ranked[:1]
        hits = {c: {row.text(c): row.number for row in rows if row.text(c) in named} for c in contenders}
        best = max(contenders, key=lambda column: len(hits[column]))
        rivals = [c for c in contenders if len(hits[c]) == len(hits[best]) and hits[c] != hits[best]]
        if rivals := [column for column in rivals if hinted.headings[column].is_exact]:
            return [columns.either("id", [best, *rivals], "the ids to which the links refer")]
        columns.headings[best] = Heading("id")
    names = [column for role in ("name", "task") for column in hinted.of(role) if column not in columns.headings]
    if names and not columns.of("name"):
        columns.headings[min(names, key=lambda column: not hinted.headings[column].is_exact)] = Heading("name")
    return []


def _ids_under_unknown_headers(
    columns: Columns, hinted: Columns, rows: Sequence[Row], known: Sequence[int], named: set[str]
) -> list[int]:
    """Columns with an unknown header that hold most of the linked ids (`named`), and more than any `known` column."""
    wanted = set(map(loose_key, named))

    def hits(column: int) -> dict[str, int]:
        return {
            key: row.number for row in rows if column in row.cells and (key := loose_key(row.text(column))) in wanted
        }

    times = columns.of(*TIME_ROLES)
    timed = [row for row in rows if any(rough_amount(row.at(column)) for column in times)]
    filled = Counter(column for row in timed for column in row.cells)
    taken = {*columns.headings, *hinted.of(*LINK_ROLES, "link"), *known}
    found = {c: hits(c) for c in sorted(filled) if wanted and c not in taken and filled[c] > len(timed) / 2}
    most = max(map(len, found.values()), default=0)
    single = sum(not re.search(r"[\s,;|]", key) for key in wanted)
    if most <= single / 2 or any(len(hits(column)) >= most for column in known):
        return []
    best = [column for column in found if len(found[column]) == most]
    return [column for column in best if column == best[0] or found[column] != found[best[0]]]


def _columns_of_names(columns: Columns, rows: Sequence[Row]) -> list[int]:
    """The unused columns with a different text in nearly every row."""
    texts = {c: {row.text(c) for row in rows if c in row.cells and not may_be_time(row.at(c))} for c in columns.unused}
    return [column for column in texts if len(texts[column]) > _SHARE_NAMED * len(rows)]


def _advice(columns: Columns, role: str) -> str:
    headers = ", ".join(map(shown, list(columns.header.texts.values())[:30]))
    return f"Name it with --column {quoted(f'{role}=HEADER')}, or by its letter. The headers seem to be: {headers}."
