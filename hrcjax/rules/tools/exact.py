"""Add robot tools to the integer program."""

from hrcjax.exact.hooks import ExactHooks
from hrcjax.exact.program import total
from hrcjax.exact.variables import Variables, by_task, chosen


def constrain(v: Variables) -> None:
    """A station is fitted with the tools of its modes, within the stock (Ma'ruf et al.)."""
    problem = v.problem
    fitted = [{tool: v.program.binary(f"tool_{s}_{t}") for t, tool in enumerate(problem.tools)} for s in v.stations]
    for s in v.stations:
        for i, options in by_task(v.station_options[s]).items():
            needs = [problem.tasks[i].modes[option.mode].tools for option in options]
            for tool in dict.fromkeys(tool for each in needs for tool in each):
                users = [option for option, each in zip(options, needs, strict=True) if tool in each]
                v.program.at_most("tool_fitted", chosen(users), fitted[s][tool])
        robot = v.crew(s, "robot")
        if problem.line.max_tools is not None:
            v.program.at_most("max_tools", total(fitted[s].values()), problem.line.max_tools * robot)
        for a, b in problem.incompatible_tools:
            v.program.at_most("incompatible_tools", fitted[s][a] + fitted[s][b], robot)
    for t, (tool, stock) in enumerate(problem.tools.items()):
        units = (v.for_each_copy(s, f"tool_{s}_{t}", fitted[s][tool]) for s in v.stations)
        v.program.at_most("tool_stock", total(units), stock)


HOOKS = ExactHooks(constrain=constrain)
