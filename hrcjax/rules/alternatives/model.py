"""Validate and verify alternative subgraphs: exactly one branch of each group is done."""

from itertools import chain

from hrcjax.model.faults import shown
from hrcjax.model.problem import Problem
from hrcjax.model.rule import Rule
from hrcjax.model.solution import Solution
from hrcjax.model.validation_helpers import Faults, member_faults
from hrcjax.model.verifier_helpers import Done, need, need_done
from hrcjax.rules.alternatives.branches import Choice, outermost_first


def faults(problem: Problem) -> Faults:
    if not all(group and all(group) for group in problem.alternatives):
        yield "alternatives: every group needs a branch, and every branch a task."
    around: dict[str, Choice] = {}
    for g in outermost_first(problem):
        members = list(chain(*problem.alternatives[g]))
        yield from member_faults("alternatives", members, problem.task_index, "task")
        if len({around.get(task) for task in members}) > 1:
            task = next(task for task in members if task in around)
            yield (
                f"alternatives: {shown(task)} is in group {around[task].group + 1} and in group {g + 1}. Groups may "
                "share tasks only if one lies wholly inside one branch of the other."
            )
        around |= {task: Choice(g, b) for b, branch in enumerate(problem.alternatives[g]) for task in branch}


def check(problem: Problem, solution: Solution, done: dict[str, Done]) -> None:
    chosen, dropped = set[str](), set[str]()
    for g in outermost_first(problem):
        group = problem.alternatives[g]
        if group[0][0] in dropped:
            continue
        begun = [branch for branch in group if any(task in done for task in branch)]
        need(len(begun) == 1, f"alternatives: {len(begun)} branches of group {g + 1} are done, not exactly one")
        dropped.update(*(branch for branch in group if branch not in begun[:1]))
        chosen.update(*begun[:1])
    need_done([task.id for task in problem.tasks if task.id in chosen and task.id not in dropped], done)


def _in_branches(problem: Problem) -> list[str]:
    return [task for group in problem.alternatives for branch in group for task in branch]


ALTERNATIVES = Rule(
    "alternatives", lambda problem: bool(problem.alternatives), faults, check, optional_tasks=_in_branches
)
