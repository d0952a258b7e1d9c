"""Which problems the proof models. It lists what it knows, so a rule that is added later is declined."""

from collections.abc import Sequence
from dataclasses import MISSING, fields
from typing import Any

from hrcjax.model.problem import Problem

# The tables of precedence grow with the square of the tasks, and longer lines are out of a proof's reach anyway.
_MOST_TASKS = 1_000

# Fields that are modelled, or that bear on neither objective while the line sets no limit on them.
_PROBLEM = {"line", "resources", "tasks", "name", "description", "variants"}
_LINE = {"stations", "cycle_time", "layout", "work", "max_humans", "max_robots", "budget"}
_LINE |= {"carbon_factor", "time_unit", "station_names"}
_RESOURCE = {"name", "kind", "count", "cost", "power", "idle_power"}
_TASK = {"id", "modes", "after", "name", "today", "today_by", "machine", "side"}
_MODE = {"by", "time", "setup", "times", "strain"}


def covers(problem: Problem, objectives: Sequence[str]) -> bool:
    """Whether `prove_by_stations` models every rule of the problem, and its one objective."""
    return (
        tuple(objectives) in (("cycle_time",), ("num_stations",))
        and len(problem.tasks) <= _MOST_TASKS
        and problem.line.layout in ("straight", "u")
        and _is_serial(problem)
        and _uses_only(problem, _PROBLEM)
        and _uses_only(problem.line, _LINE)
        and all(_uses_only(resource, _RESOURCE) for resource in problem.resources)
        and all(_uses_only(task, _TASK) for task in problem.tasks)
        and all(_uses_only(mode, _MODE) for task in problem.tasks for mode in task.modes)
    )


def seats(problem: Problem) -> dict[str, int]:
    """The most operators of each kind at a station."""
    return {"human": problem.line.max_humans, "robot": problem.line.max_robots}


def _is_serial(problem: Problem) -> bool:
    kinds, most = {resource.kind for resource in problem.resources}, seats(problem)
    if not kinds <= most.keys():
        return False
    if problem.line.work == "parallel":
        return sum(most[kind] for kind in kinds) <= 1
    return problem.line.work in ("single", "sequential") and max(most.values()) <= 1


def _uses_only(part: Any, known: set[str]) -> bool:
    """Whether every other field of a dataclass has its default. One without a default never has."""
    return all(
        getattr(part, each.name) == (each.default if each.default_factory is MISSING else each.default_factory())
        for each in fields(part)
        if each.name not in known
    )
