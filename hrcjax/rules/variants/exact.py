from hrcjax.exact.hooks import ExactHooks
from hrcjax.exact.variables import Timetable, Variables


def declare(v: Variables) -> None:
    """With drift, each variant has a timetable of its own, under the same rows as that of the means."""
    if v.problem.line.drift is not None:
        for number, variant in enumerate(v.problem.variants):
            v.timetables.append(Timetable(v, variant.name, f"_variant_{number}"))


HOOKS = ExactHooks(declare=declare, harmless_fields=["variants", "times"])
