"""The modes of a task whose row has times for each variant."""

import logging
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace

from hrcjax.formats.tables.columns.columns import Columns
from hrcjax.formats.tables.common.sheet import Row, Sheet
from hrcjax.formats.tables.values.numbers import is_not_finite
from hrcjax.model.faults import shown
from hrcjax.model.problem import Mode

log = logging.getLogger("hrcjax")

Team = tuple[str, ...]
Amounts = dict[int, float]  # by column


def only_on(mode: Mode, having: Collection[str], names: Sequence[str]) -> Mode:
    """A mode with one time for all, of a task that only the variants `having` have."""
    if mode.time is None or not mode.by or set(having) == set(names):
        return mode
    return replace(mode, time=None, times={name: mode.time if name in having else 0 for name in names})


@dataclass(frozen=True)
class VariantModes:
    """A variant without any time in a row lacks that task. A team must have a time for each of the others."""

    sheet: Sheet
    columns: Columns
    teams: Mapping[int, Team]
    names: Sequence[str]

    def of(self, row: Row, amounts: Amounts, settle_zeros: Callable[[Amounts], Amounts]) -> list[Mode] | None:
        """None if the row is at fault."""
        by_variant: dict[str, Amounts] = {name: {} for name in ("", *self.names)}
        for column, amount in amounts.items():
            by_variant[self.columns.headings[column].variant][column] = amount
        having = [name for name in self.names if any(by_variant[name].values())]
        for column in self.columns.of_variants:
            if is_not_finite(row.at(column)) and self.columns.headings[column].variant not in having:
                cause = f"{shown(row.text(column))} is not a time. Write the time, or 0 if this variant lacks the task."
                self.sheet.fault(row.number, column, cause)
                return None
        if not having:
            firsts = {self.teams[column]: column for column in (*reversed(amounts), *by_variant[""])}
            settled = settle_zeros({column: amounts[column] for column in sorted(firsts.values())})
            return [Mode(self.teams[column], amount) for column, amount in settled.items()]
        settled = settle_zeros({column: amount for column, amount in amounts.items() if amount} | by_variant[""])
        common = {self.teams[column]: column for column in by_variant[""] if column in settled}
        times: dict[Team, dict[str, float]] = {team: {} for team in self.teams.values()}
        for name in having:
            for column, amount in settle_zeros(by_variant[name]).items():
                times[self.teams[column]][name] = amount
        modes, gaps = [], []
        for team, own in times.items():
            if own and team in common:
                self._check_no_blank(row, common[team])
            if len(own) == len(having):
                modes.append(Mode(team, times={name: own.get(name, 0) for name in self.names}))
            elif own:
                lacking = next(name for name in having if name not in own)
                gaps.append(f"{shown('+'.join(team))} has no time for {shown(lacking)}, which has this task")
            elif team in common:
                modes.append(only_on(Mode(team, amounts[common[team]]), having, self.names))
        if gaps and not modes:
            self.sheet.fault(row.number, None, f"one team must do a task on all variants, but {', and '.join(gaps)}.")
            return None
        for gap in gaps:
            log.warning("%s: %s, so that team cannot take it.", self.sheet.place(row.number), gap)
        return modes

    def _check_no_blank(self, row: Row, common: int) -> None:
        columns = self.columns
        for column in columns.of_variants:
            if columns.headings[column][:2] == columns.headings[common][:2] and not row.at(column):
                self.sheet.fault(
                    row.number,
                    column,
                    f"a blank could mean that the variant lacks the task, or takes the time {columns.label(common)}. "
                    f"Write 0 or the time, or give {columns.flag('ignore', common)}.",
                )
