"""Times and other decimals as integers (ticks), so that search and proof are exact."""

import math
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from hrcjax.model.problem import Mode, Problem

# Digits past this are floating-point noise, or a recurring fraction such as 1/3.
MAX_DIGITS = 9
# A number with more decimals than this was computed, not typed. It may be a fraction, such as a mean of 3 readings.
_MOST_TYPED_DIGITS = 6


def digits_of(values: Iterable[float]) -> int:
    """The last decimal place that any of the values uses."""
    fractions = (round(float(value), MAX_DIGITS) for value in set(values) if value % 1)
    return max([0, *(-int(Decimal(repr(value)).normalize().as_tuple().exponent) for value in fractions)])


def ticks_per_unit(values: Iterable[float]) -> int:
    """The factor that makes all values integers: 10 for 2.5 and 17.8, and 30 for 2.5 and 17.866666666666667."""
    fractions = {float(value) for value in values if value % 1}
    decimal = 10 ** digits_of(fractions)
    if decimal <= 10**_MOST_TYPED_DIGITS:
        return decimal
    common = 1
    for value in sorted(fractions):
        if (common := math.lcm(common, _denominator(value))) >= decimal:
            return decimal
    return math.lcm(common, 10 ** _decimal_places(common))


def _denominator(value: float) -> int:
    """Of the simplest fraction that agrees with the value in all the digits that it has."""
    if (digits := digits_of([value])) > _MOST_TYPED_DIGITS:
        written = max(MAX_DIGITS, -int(Decimal(repr(value)).as_tuple().exponent))
        tolerance = min(0.51 / 10**written, 5e-7 * abs(value)) + 1e-14 * abs(value)
        for places in range(2, digits):
            if abs((near := Fraction(value).limit_denominator(10**places)) - Fraction(value)) <= tolerance:
                return near.denominator
    return 10**digits


def _decimal_places(denominator: int) -> int:
    """Those of 1 / `denominator` before its digits start to repeat."""
    decimal_part = math.gcd(denominator, 10**MAX_DIGITS)
    return next(digits for digits in range(MAX_DIGITS + 1) if 10**digits % decimal_part == 0)


def time_digits(problem: "Problem") -> int:
    """The last decimal place of the times that the problem gives."""
    return digits_of(problem.given_times)


class Ticks:
    """A problem's tick of time: the decimal place `digits`, divided into `parts` so that every time is an integer.

    With demands of 3 and 1 and whole seconds, for example, a mean is a multiple of 0.25 s, so there are 4 parts.
    """

    def __init__(self, problem: "Problem") -> None:
        is_decimal = any(rule.needs_decimal_ticks for rule in problem.rules)
        # The ticks in which the file's own times are integers.
        self.given = 10 ** time_digits(problem) if is_decimal else ticks_per_unit(problem.given_times)
        self.digits = _decimal_places(self.given)
        demands = {variant.name: Fraction(str(variant.demand)) for variant in problem.variants}
        common = math.lcm(*(demand.denominator for demand in demands.values()))
        self._weights = {name: int(demand * common) for name, demand in demands.items()}
        self._total = sum(self._weights.values()) or 1
        sums = (self._weighted(mode) for task in problem.tasks for mode in task.modes if mode.times)
        self.finer = self._total // math.gcd(self._total, *sums) * tick_parts(problem)
        self.per_unit: int = self.given * self.finer
        self.parts: int = self.per_unit // 10**self.digits

    def of(self, time: float) -> int:
        """The nearest whole ticks."""
        given = round(time * self.given)
        # 17.866666667 in a file means 17 13/15, however fine the ticks are.
        is_given = self.finer == 1 or round(given / self.given, MAX_DIGITS) == time
        return given * self.finer if is_given else round(Fraction(str(time)) * self.per_unit)

    def duration(self, mode: "Mode", variant: str | None = None) -> int:
        """`Problem.duration`, exactly."""
        if mode.times and variant is None:
            return self._weighted(mode) * self.finer // self._total
        return self._in_given_ticks(mode, variant or "") * self.finer

    def value(self, ticks: int) -> float:
        return quotient(ticks, self.per_unit)

    def _weighted(self, mode: "Mode") -> int:
        return sum(weight * self._in_given_ticks(mode, name) for name, weight in self._weights.items())

    def _in_given_ticks(self, mode: "Mode", variant: str) -> int:
        if mode.times and not mode.times[variant]:
            return 0
        return round((mode.time or mode.times.get(variant, 0)) * self.given) + round(mode.setup * self.given)


def tick_parts(problem: "Problem") -> int:
    """Into how many parts the rules divide a tick."""
    return math.prod(rule.tick_parts(problem) for rule in problem.rules)


def cost_scale(problem: "Problem") -> int:
    """The ticks in one unit of cost."""
    return ticks_per_unit([problem.line.budget or 0, *(resource.cost for resource in problem.resources)])


def from_ticks(ticks: int, digits: int) -> float:
    return quotient(ticks, 10**digits)


def quotient(ticks: int, per_unit: int) -> float:
    """The nearest float, or an int where the value is whole, so that documents show 8 and not 8.0."""
    whole, rest = divmod(ticks, per_unit)
    return ticks / per_unit if rest else whole
