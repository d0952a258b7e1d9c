"""Give the lower bounds the stock of tools, and explain modes whose tools cannot be fitted."""

from hrcjax.bounds.hooks import BoundsHooks, Stock
from hrcjax.model.problem import Mode, Problem, Task


def _stocks(problem: Problem) -> list[Stock]:
    def stock(tool: str) -> Stock:
        return Stock(f"the tool {tool!r}", problem.tools[tool], lambda mode: tool in mode.tools)

    return list(map(stock, problem.tools))


def _hindrance(problem: Problem, task: Task, mode: Mode) -> str | None:
    for tool in mode.tools:
        if not problem.tools[tool]:
            return f"the tool {tool!r}, of which there is none"
    if (most := problem.line.max_tools) is not None and len(mode.tools) > most:
        return f"more tools than max_tools, which is {most}"
    for a, b in problem.incompatible_tools if mode.tools else ():
        if a in mode.tools and b in mode.tools:
            return f"the tools {a!r} and {b!r}, which are incompatible"
    return None


HOOKS = BoundsHooks(stocks=_stocks, hindrance=_hindrance)
