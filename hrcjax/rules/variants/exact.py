"""Add each variant's own timetable to the integer program, if the line has a limit on drift."""

from hrcjax.exact.hooks import ExactHooks
from hrcjax.exact.variables import Timetable, Variables


def declare(v: Variables) -> None:
    """With drift, each variant has its own timetable, with the same constraints as the timetable of mean times."""
    if v.problem.line.drift is not None:
        for number, variant in enumerate(v.problem.variants):
            v.timetables.append(Timetable(v, variant.name, f"_variant_{number}"))


HOOKS = ExactHooks(declare=declare, harmless_fields=["variants", "times"])
