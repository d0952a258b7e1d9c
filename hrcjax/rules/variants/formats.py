"""The flag --mix, which gives the demand for each variant."""

from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import replace

from hrcjax.errors import InputError
from hrcjax.formats.hooks import FormatHooks, Keyword
from hrcjax.formats.tables.common.context import find_name
from hrcjax.model.faults import refuse, shown, suggestion
from hrcjax.model.problem import MAX_VARIANTS, Problem, Variant
from hrcjax.model.validation_helpers import amount_faults, repeat_faults

_FORM = "--mix takes NAME=DEMAND for each variant, such as base=700,sport=300"


def _parse_mix(mix: Mapping[str, float] | str) -> tuple[Variant, ...]:
    if not mix or not isinstance(mix, Mapping | str):
        raise InputError(f"{_FORM}, not {shown(mix)}.")
    pairs = list(mix.items()) if isinstance(mix, Mapping) else [_pair(item) for item in mix.split(",")]
    if len(pairs) > MAX_VARIANTS:
        raise InputError(f"--mix: {len(pairs):,} variants are past the limit of {MAX_VARIANTS} variants.")
    refuse(repeat_faults("--mix", [name for name, _ in pairs]))
    refuse(
        f"--mix: the demand of {shown(name)} must be a number above 0, not {shown(demand)}."
        for name, demand in pairs
        if any(amount_faults("", demand)) or not demand
    )
    return tuple(Variant(str(name), demand) for name, demand in pairs)


def _pair(item: str) -> tuple[str, float]:
    name, _, text = (part.strip() for part in item.rpartition("="))
    with suppress(ValueError):
        if name:
            demand = float(text.removesuffix("%"))
            return name, int(demand) if demand.is_integer() else demand
    raise InputError(f"{_FORM}, not {shown(item)}.")


def _with_mix(problem: Problem, mix: Collection[Variant]) -> Problem:
    names = [variant.name for variant in problem.variants]
    if not names:
        raise InputError("--mix needs variants, and this problem has none.")
    refuse(
        f"--mix: there is no variant {shown(each.name)}. {suggestion(each.name, names)}"
        for each in mix
        if find_name(each.name, names) is None
    )
    refuse(repeat_faults("--mix", [find_name(each.name, names) for each in mix]))
    demands = {find_name(each.name, names): each.demand for each in mix}
    refuse(f"--mix lacks the variant {shown(name)}. Give a demand for each." for name in names if name not in demands)
    return replace(problem, variants=tuple(Variant(name, demands[name]) for name in names))


HOOKS = FormatHooks(keywords=[Keyword("mix", _parse_mix, _with_mix)])
