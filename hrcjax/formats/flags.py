"""The flags that change a problem after it is read."""

import logging
import math
import re
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

from hrcjax.errors import InputError
from hrcjax.formats.units import SECONDS, UNIT_NAMED
from hrcjax.model.faults import shown
from hrcjax.model.problem import Problem
from hrcjax.model.ticks import from_ticks, time_digits
from hrcjax.model.validate import validate

log = logging.getLogger("hrcjax")


def with_line(problem: Problem, flags: Mapping[str, Any]) -> Problem:
    """Set the fields of `problem.line` to the flags that are not None. `stations` alone removes the cycle time."""
    given = {key: value for key, value in flags.items() if value is not None}
    own, asked = problem.line.time_unit, given.get("time_unit")
    if own and asked and own != asked:
        raise InputError(f"--time-unit is {asked}, but the problem says that its times are in {own}.")
    if "stations" in given:
        given.setdefault("cycle_time", None)
    return replace(problem, line=replace(problem.line, **given))


def with_robots(problem: Problem, count: int) -> Problem:
    """Allow `count` units of each robot type."""
    if isinstance(count, int) and count < 0:
        raise InputError(f"--robots must be 0 or more, not {count}.")
    if count and all(resource.kind != "robot" for resource in problem.resources):
        log.warning("--robots changes nothing, because no task has a time for a robot.")
    resources = (replace(each, count=count) if each.kind == "robot" else each for each in problem.resources)
    return replace(problem, resources=tuple(resources))


def with_takt(problem: Problem, demand: float | None, available_time: float | str | None) -> Problem:
    """Set the cycle time at which `demand` pieces are made in `available_time`."""
    if demand is None or available_time is None:
        raise InputError("The takt needs both --demand and --available-time.")
    if not isinstance(demand, int | float) or not 0 < demand < math.inf:
        raise InputError(f"--demand must be a number above 0, not {shown(demand)}.")
    unit = problem.line.time_unit
    exact = _duration(str(available_time), unit) / Fraction(str(demand))
    # Round the takt down, so that the demand is met. It keeps as many decimals as the task times have, or more,
    # so every sum of task times that fits the exact takt also fits the rounded one.
    with_any_takt = with_line(problem, {"cycle_time": 1})
    validate(with_any_takt)
    digits = max(time_digits(with_any_takt), 2)
    takt = from_ticks(math.floor(exact * 10**digits), digits)
    if not takt:
        raise InputError(f"--available-time {available_time} for --demand {demand:g} leaves no time for a piece.")
    log.info("The takt is %s, for %g pieces in %s.", f"{takt} {unit or ''}".strip(), demand, available_time)
    return with_line(problem, {"cycle_time": takt})


def _duration(text: str, unit: str | None) -> Fraction:
    """Convert a text such as `7h 30min` to `unit`. A number without a unit is returned unchanged."""
    number = r"\d{1,15}(?:\.\d{1,20})?"
    if re.fullmatch(number, text.strip()):
        return Fraction(text)
    part = re.compile(rf"\s*({number})\s*([^\W\d]+)\s*")
    parts = part.findall(text.lower())
    if not parts or part.sub("", text) or any(word not in UNIT_NAMED for _, word in parts):
        raise InputError(f"--available-time must be like 27000, 450min, 7.5h or 7h30min, not {shown(text)}.")
    if unit not in SECONDS:
        raise InputError(
            f"--available-time is {text}, but the task times have no unit. Give --time-unit s, min or h, "
            "or give the available time as a bare number in the unit of the task times."
        )
    return sum(Fraction(amount) * SECONDS[UNIT_NAMED[word]] for amount, word in parts) / SECONDS[unit]
