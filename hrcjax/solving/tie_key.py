"""Rank lines by the default objective and its tie-breakers, for runs in which the user names no objectives."""

from collections.abc import Iterable
from typing import NamedTuple

from hrcjax.model.hooks import TimetableHooks
from hrcjax.model.measure import needed_cycle
from hrcjax.model.objectives import choose_objectives
from hrcjax.model.problem import Problem
from hrcjax.model.solution import Solution, Station


class Load(NamedTuple):
    """One station's part of a `TieKey`. `need` is the shortest cycle time at which it can finish, in ticks."""

    need: int = 0
    stations: int = 0
    operators: int = 0
    moves: int = 0


class TieKey(NamedTuple):
    """A sort key: the lower key is the better line. Times are in ticks.

    `unevenness` is the sum of the squared station loads. So a slower mode or a wait never makes a line more even.
    """

    default_objective: int
    operators: int
    moves: int
    cycle_time: int
    unevenness: int


def tie_key(problem: Problem, line: Solution) -> TieKey:
    loads = (load_of(problem, station) for station in line.stations)
    return key_of_loads(problem, loads, problem.ticks.of(line.cycle_time))


def load_of(problem: Problem, station: Station) -> Load:
    need = problem.ticks.of(needed_cycle(problem, station) - station.shift)
    labelling = (rule for rule in TimetableHooks.of(problem.rules) if rule.label)
    moves = sum(int(rule.objective(problem, [station]).get("moves", 0)) for rule in labelling)
    return Load(need, station.copies, len(station.hired), moves)


def key_of_loads(problem: Problem, loads: Iterable[Load], cycle: int) -> TieKey:
    stations = operators = moves = unevenness = 0
    for load in loads:
        stations += load.stations
        operators += load.operators
        moves += load.moves
        unevenness += load.stations * load.need**2
    default = cycle if choose_objectives(problem, None) == ("cycle_time",) else stations
    return TieKey(default, operators, moves, cycle, unevenness)
