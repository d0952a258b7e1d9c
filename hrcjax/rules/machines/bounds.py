from hrcjax.bounds.hooks import BoundsHooks
from hrcjax.bounds.lower import Bounds
from hrcjax.bounds.relaxation.machines import fewest_machines
from hrcjax.bounds.wording import Proofs, at_takt, counted, named
from hrcjax.model.problem import Problem
from hrcjax.rules.same_station.bounds import clusters


def proofs(problem: Problem, bounds: Bounds) -> Proofs:
    load, most, stations = bounds.load, problem.line.max_machines, problem.most_stations
    if most is None:
        return
    for cluster in clusters(problem, bounds):
        kinds = {problem.tasks[problem.task_index[task]].machine for task in cluster} - {None}
        if len(kinds) > most:
            needs = counted(len(kinds), "machine")
            yield f"The {named(cluster)} must share a station, where they need {needs}, but max_machines is {most}."
    if (needed := fewest_machines(load, load.possible, load.units(load.horizon))) > stations * most:
        yield (
            f"The work needs at least {counted(needed, 'machine')}{at_takt(problem)}, "
            f"but max_machines allows {most} at each of {counted(stations, 'station')}."
        )


HOOKS = BoundsHooks(proofs=proofs)
