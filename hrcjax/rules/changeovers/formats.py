"""Changeovers in benchmark files: a matrix for each robot, or forward and backward setup times for the human."""

from collections.abc import Sequence
from dataclasses import replace

from hrcjax.errors import InputError
from hrcjax.formats.benchmarks import HUMAN, Sections, TextLine
from hrcjax.formats.hooks import FormatHooks
from hrcjax.model.problem import Changeover, Problem, Resource

_BY_ROBOTS = "setup time between tasks by robots"
_FORWARD, _BACKWARD = "setup times forward", "setup times backward"


def _read_tags(problem: Problem, sections: Sections) -> Problem:
    robots, count = [each for each in problem.resources if each.kind == "robot"], len(problem.tasks)
    changeovers = _robot_matrices(sections[_BY_ROBOTS], robots, count) if _BY_ROBOTS in sections else ()
    if sections.keys() & {_FORWARD, _BACKWARD}:
        if robots:
            raise InputError(f"<{_FORWARD}> and <{_BACKWARD}> are a human's, and are not supported beside robots.")
        forward, backward = (_setup_matrix(sections.get(tag, ()), count) for tag in (_FORWARD, _BACKWARD))
        changeovers = (Changeover((HUMAN.name,), forward, backward),)
    return replace(problem, changeovers=changeovers)


def _setup_matrix(rows: Sequence[TextLine], count: int) -> tuple[tuple[float, ...], ...]:
    """Make a matrix from lines of the form `i,j:time`. A pair that is not listed needs no time."""
    times: dict[float, dict[float, float]] = {}
    for row in rows:
        first, second, time = TextLine(row.line, " ".join(row.words).replace(":", " ").split()).numbers(3)
        if not all(isinstance(task, int) and 1 <= task <= count for task in (first, second)):
            raise row.fault(f"{first},{second} is no pair of tasks: the tasks are 1 to {count}.")
        if second in times.setdefault(first, {}):
            raise row.fault(f"the pair {first},{second} is there twice.")
        times[first][second] = time
    tasks, zeros = range(1, count + 1), (0,) * count
    return tuple(tuple(times[i].get(j, 0) for j in tasks) if i in times else zeros for i in tasks)


def _robot_matrices(rows: Sequence[TextLine], robots: Sequence[Resource], count: int) -> tuple[Changeover, ...]:
    tables: dict[float, list[tuple[float, ...]]] = {number: [] for number in range(1, len(robots) + 1)}
    for row in rows:
        number, *times = row.numbers(count + 1)
        if number not in tables:
            raise row.fault(f"there is no robot {number}: <type of the robots> is {len(robots)}.")
        tables[number].append(tuple(times))
    return tuple(Changeover((robot.name,), tuple(table)) for robot, table in zip(robots, tables.values(), strict=True))


HOOKS = FormatHooks(tags=[_BY_ROBOTS, _FORWARD, _BACKWARD], read_tags=_read_tags)
