from hrcjax.model.problem import Problem
from hrcjax.rules.variants.model import VARIANTS
from hrcjax.rules.variants.report import variant_line
from hrcjax.workbench.hooks import LimitField, OtherTimes, TextField, WorkbenchHooks


def _demands(problem: Problem) -> dict[str, float]:
    return {variant.name: variant.demand for variant in problem.variants}


HOOKS = WorkbenchHooks(
    breach_titles={"drift": "A variant runs too far over"},
    time_breaches=("drift",),
    flag_words={"mix": "the demand for variants"},
    limit=LimitField("drift", "A variant's overrun", VARIANTS.is_on, "time", "the limit on a variant's overrun"),
    text=TextField(
        "mix", "Demand for variants", "base=700,sport=300", "Give the demands", "Demand for each variant", _demands
    ),
    other_times=OtherTimes("Variant", "Mean of all variants", lambda problem: list(_demands(problem)), variant_line),
)
