import numpy as np

from hrcjax.model.problem import Mode, Problem
from hrcjax.packing.basis import Basis
from hrcjax.packing.hooks import PackingHooks
from hrcjax.packing.ways import team_of
from hrckernels.rules.joint import Joint


def pack(basis: Basis) -> Joint:
    def times(modes: list[Mode]) -> list[int]:
        """The durations for the human, the robot, the job's first task and its second task."""
        if not modes:
            return [0] * 4
        first, second = basis.units.duration(modes[0]), basis.units.duration(modes[-1])
        human_first = bool(team_of(basis.problem, modes[0].by).humans)
        return [*((first, second) if human_first else (second, first)), first, second]

    table = basis.per_cycle(basis.by_way(np.transpose([times(modes) for modes in basis.modes])))
    return Joint(table - table.max(0))


def allows_way(problem: Problem, tasks: tuple[int, ...], modes: list[Mode]) -> bool:
    """One task of a pair is done by a human alone, and the other by a robot alone."""
    return len(tasks) == 1 or sorted(problem.kinds(mode.by) for mode in modes) == [["human"], ["robot"]]


HOOKS = PackingHooks(pack, merged_tasks=lambda problem: problem.joint, allows_way=allows_way)
