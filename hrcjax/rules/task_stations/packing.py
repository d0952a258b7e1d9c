from typing import Any

import numpy as np

from hrcjax.packing.basis import Basis
from hrcjax.packing.hooks import PackingHooks
from hrckernels.rules.task_stations import TaskStations


def pack(basis: Basis) -> TaskStations:
    """Give each job its allowed stations. On a straight line, precedence narrows its first and last station."""
    problem, job_of = basis.problem, basis.jobs.of_task
    allowed: Any = np.ones((basis.slots, basis.size), bool)
    for i, task in enumerate(problem.tasks):
        if task.stations:
            allowed[:, job_of[i]] &= np.isin(np.arange(1, basis.slots + 1), task.stations)
    release, due = allowed.argmax(0), basis.slots - 1 - allowed[::-1].argmax(0)
    if problem.line.layout == "straight":
        optional = {problem.task_index[task] for task in problem.optional_tasks}
        arcs = sorted((job_of[a], job_of[b], a in optional, b in optional) for a, b in problem.arcs)
        for i, j, may_fall_away, _ in arcs:
            release[j] = release[j] if may_fall_away else max(release[j], release[i])
        for i, j, _, may_fall_away in reversed(arcs):
            due[i] = due[i] if may_fall_away else min(due[i], due[j])
    return TaskStations(allowed, release, due)


HOOKS = PackingHooks(pack)
