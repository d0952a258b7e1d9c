from hrcjax.model.problem import Mode, Problem
from hrcjax.packing.basis import Basis
from hrcjax.packing.hooks import PackingHooks
from hrcjax.packing.shapes import bit_sets
from hrckernels.rules.different_stations import DifferentStations


def pack(basis: Basis) -> DifferentStations:
    _, bit, apart = basis.group_bits(basis.problem.different_stations)
    return DifferentStations(bit, bit_sets(apart))


def allows_way(problem: Problem, tasks: tuple[int, ...], modes: list[Mode]) -> bool:
    """False for a joint pair (two tasks in one job) whose tasks must be at different stations."""
    ids = {problem.tasks[task].id for task in tasks}
    return len(ids) == 1 or not any(ids <= set(group) for group in problem.different_stations)


HOOKS = PackingHooks(pack, allows_way=allows_way)
