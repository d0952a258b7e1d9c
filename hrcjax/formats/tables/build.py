"""Add what a task table says of the plant rules to its problem."""

import logging
from dataclasses import replace

from hrcjax.formats.rules import COLUMNS
from hrcjax.formats.tables.values.rule_columns import RuleColumns
from hrcjax.model.problem import Problem
from hrcjax.rules.variants.demands import Demands
from hrcjax.rules.variants.marks import with_marks

log = logging.getLogger("hrcjax")

_NO_COLUMN = "no column has their times or marks. Head times human@NAME, or name a list with --column variants=HEADER"


def with_plant_rules(problem: Problem, found: RuleColumns, demands: Demands) -> Problem:
    line, options = problem.line, found.options
    asked_for = {*options.asked_for, line.layout, *(key for key, value in vars(line).items() if value is not None)}
    for role, _, read, needed_by in COLUMNS:
        if read and (candidates := found.candidates(role)):
            with found.reading(role, candidates, is_needed=not asked_for.isdisjoint(needed_by)):
                problem = read(problem, found.only(role, candidates))
    if options.station_order and not found.candidates("today"):
        found.faults.append("--station-order needs a column of today's stations. Name it with --column today=HEADER.")
    return _with_variants(problem, found, demands, is_needed=not asked_for.isdisjoint(("mix", "drift")))


def _with_variants(problem: Problem, found: RuleColumns, demands: Demands, is_needed: bool) -> Problem:
    columns = found.table.columns
    if not columns.of_variants:
        problem = with_marks(problem, found, is_needed)
    has_times = any(mode.times for task in problem.tasks for mode in task.modes)
    if has_times or columns.of_variants or columns.of("variants") or found.is_template:
        return replace(problem, variants=demands.variants())
    if demands.names and is_needed and not found.faults:
        found.faults.append(f"The variants have demands, but {_NO_COLUMN}.")
    elif demands.names and not is_needed:
        log.warning("The variants on sheet %r are left out: %s.", demands.sheets[0].name, _NO_COLUMN)
    return problem
