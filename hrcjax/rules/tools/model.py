"""Validate and verify robot tools: their stock, the limit for each station, and incompatible pairs."""

from collections import Counter

from hrcjax.model.faults import shown
from hrcjax.model.problem import Problem
from hrcjax.model.rule import Rule
from hrcjax.model.solution import Solution
from hrcjax.model.validation_helpers import Faults, member_faults, pair_faults, text_faults, whole_faults
from hrcjax.model.verifier_helpers import Done, need


def faults(problem: Problem) -> Faults:
    yield from text_faults(problem.tools)
    if problem.line.max_tools is not None:
        yield from whole_faults("max_tools", problem.line.max_tools)
    if problem.tools and problem.line.max_robots != 1:
        yield f"The rule tools needs max_robots 1, but max_robots is {problem.line.max_robots}."
    for task in problem.tasks:
        for mode in (mode for mode in task.modes if mode.tools):
            yield from member_faults(f"Task {shown(task.id)}", mode.tools, problem.tools, "tool")
            if "robot" not in problem.kinds(mode.by):
                yield f"Task {shown(task.id)}: only a mode with a robot can use tools."
    for tool, units in problem.tools.items():
        yield from whole_faults(f"Tool {shown(tool)}: the number of units", units)
    yield from pair_faults("incompatible_tools", problem.incompatible_tools)
    for pair in problem.incompatible_tools:
        yield from member_faults("incompatible_tools", pair, problem.tools, "tool")


def check(problem: Problem, solution: Solution, done: dict[str, Done]) -> None:
    fitted: dict[int, set[str]] = {}
    for each in done.values():
        fitted.setdefault(each.station, set()).update(each.mode.tools)
    most = problem.line.max_tools
    for number, tools in fitted.items():
        uses = f"station {number} uses"
        need(most is None or len(tools) <= most, f"max_tools: {uses} {len(tools)}, above {most}", at=[number])
        for a, b in problem.incompatible_tools:
            need(a not in tools or b not in tools, f"incompatible_tools: {uses} {a!r} and {b!r}", at=[number])
    units = (tool for number, tools in fitted.items() for tool in [*tools] * solution.stations[number - 1].copies)
    for tool, used in sorted(Counter(units).items()):
        stock = problem.tools.get(tool, 0)
        users = (task for task, each in done.items() if tool in each.mode.tools)
        need(used <= stock, f"tools: {used} stations use {tool!r}, but the stock is {stock}", users)


TOOLS = Rule("tools", lambda problem: bool(problem.tools) or problem.line.max_tools is not None, faults, check)
