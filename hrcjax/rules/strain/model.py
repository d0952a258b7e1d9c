from hrcjax.model.faults import shown
from hrcjax.model.measure import strains
from hrcjax.model.problem import Problem
from hrcjax.model.rule import Rule
from hrcjax.model.solution import Solution
from hrcjax.model.validating import Faults, amount_faults
from hrcjax.model.verifying import Done, exceeds, need


def faults(problem: Problem) -> Faults:
    for task in problem.tasks:
        for mode in task.modes:
            if mode.strain is not None:
                yield from amount_faults(f"Task {shown(task.id)}: strain", mode.strain)
    if problem.line.max_strain is not None:
        yield from amount_faults("max_strain (--max-strain)", problem.line.max_strain)
        if not problem.has_strain:
            yield "max_strain (--max-strain) needs a strain for some task, and this problem has none."


def check(problem: Problem, solution: Solution, done: dict[str, Done]) -> None:
    if (most := problem.line.max_strain) is not None:
        for number, station in enumerate(solution.stations, 1):
            borne = max(strains(problem, station), default=0)
            who = f"a human at station {number}"
            need(not exceeds(borne, most), f"max_strain: {who} bears {borne}, above {most}", at=[number])


STRAIN = Rule("strain", lambda problem: problem.has_strain, faults, check)
