from itertools import chain, pairwise

from hrcjax.model.faults import shown
from hrcjax.model.measure import changeovers, timed_tasks
from hrcjax.model.problem import Problem
from hrcjax.model.rule import Rule
from hrcjax.model.solution import Solution
from hrcjax.model.validating import Faults, amount_faults, clashes, repeat_faults, team_faults
from hrcjax.model.verifying import Done, exceeds, need


def faults(problem: Problem) -> Faults:
    if problem.changeovers:
        yield from clashes(problem.line, "changeovers", "single", "straight")
    size = len(problem.tasks)
    yield from repeat_faults("changeovers", [tuple(sorted(table.by)) for table in problem.changeovers])
    for table in problem.changeovers:
        where = f"changeovers of {shown(list(table.by))}"
        yield from team_faults(problem, table.by, where)
        if not table.by:
            yield f"{where}: the team is empty."
        for key, matrix in (("times", table.times), ("back", table.back)):
            if (matrix or key == "times") and (len(matrix) != size or any(len(row) != size for row in matrix)):
                yield f"{where}: {key} must have {size} rows of {size} numbers, one for each task."
        for time in set(chain(*table.times, *table.back)):
            yield from amount_faults(f"{where}: a time", time)


def check(problem: Problem, solution: Solution, done: dict[str, Done]) -> None:
    for number, station in enumerate(solution.stations, 1):
        for (a, b), gap in zip(pairwise(timed_tasks(station)), changeovers(problem, station), strict=False):
            where = f"station {number} needs {gap} between tasks {a.id!r} and {b.id!r}"
            need(not exceeds(a.end + gap, b.start), f"changeovers: {where}", (a.id, b.id))


def _times(problem: Problem) -> set[float]:
    return {time for table in problem.changeovers for row in (*table.times, *table.back) for time in row}


CHANGEOVERS = Rule("changeovers", lambda problem: bool(problem.changeovers), faults, check, times=_times)
