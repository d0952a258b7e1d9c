"""Validate and verify joint tasks: a human and a robot start the two tasks of a pair together."""

from itertools import chain

from hrcjax.model.faults import shown
from hrcjax.model.problem import Problem
from hrcjax.model.rule import Rule
from hrcjax.model.solution import Solution
from hrcjax.model.validation_helpers import Faults, clashes, dummy_faults, find_loop, member_faults, pair_faults
from hrcjax.model.verifier_helpers import Done, differ, listed, need
from hrcjax.rules.alternatives.branches import choices_for


def faults(problem: Problem) -> Faults:
    if not problem.joint:
        return
    yield from clashes(problem.line, "joint", "parallel")
    yield from pair_faults("joint", problem.joint)
    members = list(chain(*problem.joint))
    yield from member_faults("joint", members, problem.task_index, "task")
    yield from dummy_faults(problem, "joint", set(members))
    pairs = [pair for pair in problem.joint if len(pair) == 2]
    choices = choices_for(problem)
    for pair in pairs:
        if choices.get(pair[0]) != choices.get(pair[1]):
            yield f"joint: the pair {shown(list(pair))} must lie in one branch of alternatives, or in none."
    partner, second = {b: a for a, b in pairs}, dict(pairs)
    merged: dict[str, list[str]] = {}
    for task in problem.tasks:
        merged.setdefault(partner.get(task.id, task.id), []).extend(partner.get(a, a) for a in task.after)
    if (loop := find_loop(merged)) and not find_loop({task.id: task.after for task in problem.tasks}):
        steps = " -> ".join(shown([step, second[step]] if step in second else step) for step in loop)
        yield f"joint: the tasks of a pair start together, which closes a precedence loop: {steps}."


def check(problem: Problem, solution: Solution, done: dict[str, Done]) -> None:
    for pair in problem.joint:
        if all(task in done for task in pair):
            (a, b), what = (done[task] for task in pair), f"joint: tasks {listed(pair)}"
            need(a.station == b.station, f"{what} are at stations {a.station} and {b.station}, not at one", pair)
            where = f"{what} at station {a.station}"
            need(not differ(a.placement.start, b.placement.start), f"{where} do not start together", pair)
            kinds = sorted(problem.kinds(each.mode.by) for each in (a, b))
            need(kinds == [["human"], ["robot"]], f"{where} need a human for one and a robot for the other", pair)


JOINT = Rule("joint", lambda problem: bool(problem.joint), faults, check, at_one_station=lambda problem: problem.joint)
