from hrcjax.bounds.hooks import BoundsHooks
from hrcjax.bounds.lower import Bounds
from hrcjax.bounds.wording import Proofs, at_takt, counted
from hrcjax.model.problem import Problem


def proofs(problem: Problem, bounds: Bounds) -> Proofs:
    """Only where the means fit, since a larger drift would not help otherwise."""
    load, stations = bounds.load, problem.most_stations
    if not bounds.of_variants or bounds.on_own_times("num_stations", load.horizon, stations) is None:
        return
    for name, own in bounds.of_variants.items():
        if own.least("num_stations", load.horizon + load.drift, stations) is None:
            yield (
                f"The work on the variant {name!r} does not fit {counted(stations, 'station')}{at_takt(problem)} "
                f"with a drift of {problem.line.drift}."
            )


HOOKS = BoundsHooks(proofs=proofs)
