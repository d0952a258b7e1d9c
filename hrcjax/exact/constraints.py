"""Add the integer program's constraints on task assignment, crews, station loads, resource counts and the budget.

A seat is the place of one operator at a station. A window is the time that a station has for one piece.
"""

from collections import defaultdict
from itertools import pairwise, product

from hrcjax.exact.program import Linear, total
from hrcjax.exact.variables import Variables, by_task, by_team, chosen


def assignment(v: Variables) -> None:
    """Each task that is done is placed once."""
    for i in v.tasks:
        v.program.equal("assignment", chosen(v.task_options[i]), v.done[i])


def open_stations(v: Variables) -> None:
    """The stations in use come first. They hold all tasks and operators, and each has at least one operator."""
    for earlier, later in pairwise(v.open):
        v.program.at_most("open_in_order", later, earlier)
    for s in v.stations:
        v.program.at_most("not_empty", v.open[s], total(v.staffed[s].values()))
        for side in v.places(s):
            v.program.at_most("max_humans", v.crew(s, "human", side), v.problem.line.max_humans * v.open[s])
            v.program.at_most("max_robots", v.crew(s, "robot", side), v.problem.line.max_robots * v.open[s])
        for options in by_task(v.station_options[s]).values() if s >= v.always_open else ():
            v.program.at_most("open", chosen(options), v.open[s])


def crews(v: Variables) -> None:
    """A seat is staffed if and only if it has a task."""
    for s in v.stations:
        for seat, staffed in v.staffed[s].items():
            v.program.at_most("has_a_task", staffed, chosen(v.seat_options[s][seat]))
            for options in by_task(v.seat_options[s][seat]).values():
                v.program.at_most("staffed", chosen(options), staffed)


def seat_symmetry(v: Variables) -> None:
    """Break symmetry: equal operators on one side of a station are numbered in the order of their lowest task."""
    for s in v.stations:
        for seat in (seat for seat in v.staffed[s] if seat.unit):
            previous = seat._replace(unit=seat.unit - 1)
            v.program.at_most("seats_in_order", v.staffed[s][seat], v.staffed[s][previous])
            for i, options in by_task(v.seat_options[s][seat]).items():
                lower = [option for option in v.seat_options[s][previous] if option.task < i]
                v.program.at_most("seat_symmetry", chosen(options), chosen(lower))


def single_teams(v: Variables) -> None:
    """With `single` work, one team is the whole crew of an open station."""
    for s in v.stations:
        v.program.equal("one_team", total(v.teams[s].values()), v.open[s])
        for seat, staffed in v.staffed[s].items():
            v.program.equal("team_is_crew", total(on for seats, on in v.teams[s].items() if seat in seats), staffed)
        for seats, options in by_team(v.station_options[s]).items():
            for own in by_task(options).values():
                v.program.at_most("team_does_all", chosen(own), v.teams[s][seats])


def operator_loads(v: Variables) -> None:
    """No operator is busy for longer than the window."""
    for t, s in product(v.timetables, v.stations):
        for seat, staffed in v.staffed[s].items():
            busy = t.duration(v.seat_options[s][seat])
            v.program.at_most("load_if_staffed", busy, (v.longest_window((seat,), s) + t.overrun) * staffed)
            if v.problem.line.work == "parallel":
                unused = v.size.shortest_cycle * (1 - staffed)
                v.program.at_most("operator_load", busy + unused, v.window(s) + t.overrun)


def team_loads(v: Variables) -> None:
    """A team's load fits the longest possible window, and is 0 at a station where the team does not work."""
    for t, s in product(v.timetables, v.stations):
        for seats, options in by_team(v.station_options[s]).items():
            load = t.duration(options) + v.changing[s].get(seats, 0)
            v.program.at_most("team_load", load, (v.longest_window(seats, s) + t.overrun) * v.teams[s][seats])


def station_loads(v: Variables) -> None:
    """With serial work, the tasks fit a station if the sum of their times does. No start times are needed."""
    for t, s in product(v.timetables, v.stations):
        load = t.duration(v.station_options[s]) + total(v.changing[s].values())
        unused = 0 if v.shape.borrowed else v.size.shortest_cycle * (1 - v.open[s])
        v.program.at_most("station_load", load + unused, v.window(s) + t.overrun)


def total_loads(v: Variables) -> None:
    """State that the loads of a resource's operators add up to the work of the chosen modes.

    This is redundant for a linear relaxation. CP-SAT often searches without a relaxation, and this constraint tells it
    early that the stations filled so far have wasted too much time.
    """
    modes: dict[str, list[tuple[int, int, Linear]]] = defaultdict(list)
    for i, task in enumerate(v.problem.tasks):
        for k, mode in enumerate(task.modes):
            if options := [option for option in v.task_options[i] if option.mode == k]:
                in_mode = v.program.binary(f"mode_{i}_{k}")
                v.program.equal("mode", in_mode, chosen(options))
                for name in mode.by:
                    modes[name].append((i, k, in_mode))
    for t in v.timetables:
        loads: dict[str, list[Linear]] = defaultdict(list)
        for s in v.stations:
            for seat, options in v.seat_options[s].items():
                longest = v.longest_window((seat,), s) + t.overrun
                load = v.program.variable(f"load_{s}_{v.seat_name(seat)}{t.suffix}", 0, longest)
                v.program.equal("load", load, t.duration(options))
                v.program.at_most("load_in_window", load, v.window(s) + t.overrun)
                loads[seat.resource].append(load)
        for name, own in loads.items():
            v.program.equal("total_load", total(own), total(t.ticks[i][k] * on for i, k, on in modes[name]))


def counts(v: Variables) -> None:
    for resource in v.problem.resources:
        if resource.count is not None:
            units = (hired for seat, hired in v.hired if seat.resource == resource.name)
            v.program.at_most("count", total(units), resource.count)


def budget(v: Variables) -> None:
    if v.problem.line.budget is not None:
        v.program.at_most("budget", cost(v), round(v.problem.line.budget * v.bounds.load.cost_scale))


def cost(v: Variables) -> Linear:
    return total(v.bounds.load.cost[seat.resource] * hired for seat, hired in v.hired)
