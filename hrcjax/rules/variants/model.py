from hrcjax.model.faults import shown
from hrcjax.model.measure import on_variant, span
from hrcjax.model.problem import MAX_VARIANTS, Mode, Problem
from hrcjax.model.rule import Rule
from hrcjax.model.solution import Solution
from hrcjax.model.validating import Faults, amount_faults, excluded, member_faults, repeat_faults
from hrcjax.model.verifying import Done, exceeds, need


def faults(problem: Problem) -> Faults:
    line, names = problem.line, [variant.name for variant in problem.variants]
    if len(names) > MAX_VARIANTS:
        yield f"{len(names):,} variants are past the limit of {MAX_VARIANTS} variants."
        return
    yield from repeat_faults("variants", names)
    for variant in problem.variants:
        if not variant.name.strip():
            yield "A variant has an empty name."
        if any(amount_faults("", variant.demand)) or not variant.demand:
            yield f"Variant {shown(variant.name)}: demand must be a number above 0, not {shown(variant.demand)}."
    for task in problem.tasks:
        for mode in (mode for mode in task.modes if mode.times):
            yield from _times(mode, names, f"Task {shown(task.id)}")
    if names:
        yield from excluded("variants", {"share": line.share})
    if line.drift is not None:
        yield from amount_faults("drift (--drift)", line.drift)
        yield from excluded("drift", {"share": line.share, "changeovers": problem.changeovers, "joint": problem.joint})
        if not names:
            yield "drift (--drift) needs variants, and this problem has none."


def _times(mode: Mode, names: list[str], where: str) -> Faults:
    if mode.time is not None:
        yield f"{where}: a mode has either time or times, not both."
    if not names:
        yield f"{where}: times needs variants, and this problem has none."
        return
    yield from member_faults(f"{where}, times", list(mode.times), names, "variant")
    for name in names:
        if name in mode.times:
            yield from amount_faults(f"{where}: the time of {shown(name)}", mode.times[name])
        else:
            yield f"{where}: times lacks the variant {shown(name)}. Give 0 if that variant skips the task."


def check(problem: Problem, solution: Solution, done: dict[str, Done]) -> None:
    if (drift := problem.line.drift) is None:
        return
    for number, station in enumerate(solution.stations, 1):
        latest = station.copies * solution.cycle_time + drift
        for variant in problem.variants:
            end = span(problem, on_variant(problem, station, variant.name))
            where = f"station {number} works on {variant.name!r} until {end}"
            need(not exceeds(end, latest), f"drift: {where}, but must end by {latest:.15g}", at=[number])


VARIANTS = Rule(
    "variants", lambda problem: bool(problem.variants), faults, check, times=lambda problem: [problem.line.drift or 0]
)
