"""The time columns of a task table as modes, all in one unit."""

from collections.abc import Mapping, Sequence
from functools import partial
from statistics import fmean
from typing import Literal, NamedTuple

from hrcjax.formats.tables.columns.columns import Columns
from hrcjax.formats.tables.common.context import TableOptions
from hrcjax.formats.tables.common.headings import TIME_ROLES, Heading
from hrcjax.formats.tables.common.sheet import Row, Sheet
from hrcjax.formats.tables.values.numbers import Numbers, Time
from hrcjax.model.faults import shown, suggestion
from hrcjax.model.problem import Mode, Resource
from hrcjax.model.ticks import MAX_DIGITS
from hrcjax.model.validate import LINE_CHOICES
from hrcjax.rules.variants.row_modes import VariantModes

Kind = Literal["human", "robot"]


class Timing(NamedTuple):
    """`modes` holds each row's, by its number; None where a cell is at fault."""

    modes: dict[int, list[Mode] | None]
    resources: tuple[Resource, ...]
    unit: str | None


def read_modes(
    sheet: Sheet,
    columns: Columns,
    rows: Sequence[Row],
    numbers: Numbers,
    listed: tuple[Resource, ...] | None,
    options: TableOptions,
) -> Timing:
    """`listed` are the resources of a sheet of their own. Without one, the headers make them."""
    headings = {column: columns.headings[column] for column in columns.of(*TIME_ROLES)}
    times: dict[tuple[int, int], Time] = {}
    faulty = set()
    for row in rows:
        for column in headings:
            cell = sheet.parse(row, column, lambda value: [numbers.time(value)])
            if cell is None:
                faulty.add(row.number)
            elif cell[0]:
                times[row.number, column] = cell[0]
    filled = {column for _, column in times}
    headings = {column: heading for column, heading in headings.items() if column in filled}
    unit, bare_unit = _units(sheet, headings, times, options.time_unit)
    resources = _implied_resources(list(headings.values())) if listed is None else listed
    teams = {column: _team(sheet, columns, column, resources) for column in headings}

    modes: dict[int, list[Mode] | None] = {}
    varied = VariantModes(sheet, columns, teams, options.variants) if columns.of_variants else None
    for row in rows:
        amounts = {
            column: Time(time.amount, time.unit or heading.unit or bare_unit).in_unit(unit)
            for column, heading in headings.items()
            if (time := times.get((row.number, column)))
        }
        settle_zeros = partial(_settle_zeros, sheet, row, zero=options.zero)
        if varied:
            modes[row.number] = None if row.number in faulty else varied.of(row, amounts, settle_zeros)
            continue
        amounts = settle_zeros(amounts)
        if taken := [column for column in columns.readings if column in amounts]:
            amounts[taken[0]] = round(fmean(amounts[column] for column in taken), MAX_DIGITS)
            amounts = {column: amount for column, amount in amounts.items() if column not in taken[1:]}
        modes[row.number] = None if row.number in faulty else [Mode(teams[c], amounts[c]) for c in amounts]
    return Timing(modes, resources, unit)


def _units(
    sheet: Sheet, headings: Mapping[int, Heading], times: Mapping[tuple[int, int], Time], given: str | None
) -> tuple[str | None, str | None]:
    """The problem's unit, and that of the numbers for which neither cell nor header states one."""
    stated = {unit for (_, column), time in times.items() if (unit := time.unit or headings[column].unit)}
    if given or not stated:
        return given, given
    sole = min(stated) if len(stated) == 1 else None
    bare = next((place for place, time in times.items() if not time.unit and not headings[place[1]].unit), None)
    if bare and sole not in {"s", *(heading.unit for heading in headings.values() if heading.unit)}:
        readings = sorted(stated | {"s"})
        sheet.fault(
            *bare,
            f"{times[bare].amount:g} has no unit, while other times have: it could be in {' or '.join(readings)}. "
            "Give --time-unit s, min or h for the times without one.",
        )
    return sole if sole in LINE_CHOICES["time_unit"] else "s", sole


def _settle_zeros(sheet: Sheet, row: Row, amounts: dict[int, float], zero: str | None) -> dict[int, float]:
    """Many people write 0 for "cannot", and a robot that needs no time would take every such task."""
    if zero == "time" or all(amounts.values()) or not any(amounts.values()):
        return amounts
    for column in amounts:
        if not amounts[column] and zero is None:
            cause = "0 could mean that the task cannot be done this way, or that it takes no time."
            sheet.fault(row.number, column, f"{cause} Give --zero cannot or --zero time.")
    return {column: amount for column, amount in amounts.items() if amount}


def members(heading: Heading) -> list[tuple[Kind, str]]:
    """The kind and name of each member of the column's team; the name is empty where the header gives none."""
    if heading.role == "both":
        human, _, robot = heading.resource.rpartition("+")
        return [("human", human.strip()), ("robot", robot.strip())]
    return [("human" if heading.role == "human" else "robot", heading.resource)]


def _implied_resources(headings: Sequence[Heading]) -> tuple[Resource, ...]:
    named = [(kind, name or kind) for h in headings for kind, name in members(h) if name or h.role != "both"]
    lacking = [(kind, kind) for h in headings for kind, _ in members(h) if kind not in dict(named)]
    return tuple(Resource(name, kind) for kind, name in sorted(dict.fromkeys(named + lacking), key=lambda r: r[0]))


def _team(sheet: Sheet, columns: Columns, column: int, resources: Sequence[Resource]) -> tuple[str, ...]:
    team = []
    for kind, name in members(columns.headings[column]):
        choices = [resource.name for resource in resources if resource.kind == kind]
        team.append(name or (choices[0] if len(choices) == 1 else kind))
        if team[-1] in choices:
            continue
        if name or not choices:
            advice = suggestion(name, choices) if choices else "Add it there."
            cause = f"the sheet of resources has no {kind} {shown(team[-1])}. {advice}"
        else:
            flag = columns.flag(f"{columns.headings[column].role}:{choices[0]}{'+' * (kind == 'human')}", column)
            cause = f"the {kind} of {columns.label(column)} could be {' or '.join(map(shown, choices))}."
            cause += f" Name it in the header, or with a flag such as {flag}."
        sheet.fault(columns.header.row, column, cause)
    return tuple(team)
