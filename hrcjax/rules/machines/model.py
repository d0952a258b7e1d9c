"""Validate and verify the limit on the kinds of machine at one station."""

from hrcjax.model.faults import shown
from hrcjax.model.problem import Problem
from hrcjax.model.rule import Rule
from hrcjax.model.solution import Solution
from hrcjax.model.validation_helpers import Faults, on_dummy_faults, text_faults, whole_faults
from hrcjax.model.verifier_helpers import Done, listed, need, stated_task


def faults(problem: Problem) -> Faults:
    yield from text_faults(task.machine or "" for task in problem.tasks)
    for task in problem.tasks:
        if task.machine is not None:
            yield from on_dummy_faults(task, "machine")
            if not task.machine.strip():
                yield f"Task {shown(task.id)}: the name of its machine is empty."
    if problem.line.max_machines is not None:
        yield from whole_faults("max_machines (--max-machines)", problem.line.max_machines)
        if all(task.machine is None for task in problem.tasks):
            yield "max_machines (--max-machines) needs a machine for some task, and this problem has none."


def check(problem: Problem, solution: Solution, done: dict[str, Done]) -> None:
    if (most := problem.line.max_machines) is not None:
        for number, station in enumerate(solution.stations, 1):
            users = {each.id: kind for each in station.tasks if (kind := stated_task(problem, each).machine)}
            kinds = dict.fromkeys(users.values())
            need(len(kinds) <= most, f"max_machines: station {number} needs {listed(kinds)}, more than {most}", users)


MACHINES = Rule("machines", lambda problem: any(task.machine is not None for task in problem.tasks), faults, check)
