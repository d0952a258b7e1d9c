"""Compute a Lagrangian bound for scarce robots, equipment and money, and for workers who differ.

Each scarce supply offers some working time in a cycle, and that time gets a price. A line pays at least for each task's
cheapest mode, and cannot pay more than the supplies are worth. The best prices give the bound of the linear relaxation,
but any prices give a valid bound.
"""

from functools import cache

import numpy as np

from hrcjax.bounds.relaxation.workload import Workload

# The subgradient method's steps, and the factor by which each is shorter. The last is about 1/1000 of the first.
_STEPS = 48
_STEP_DECAY = 0.87


class Supplies:
    """The supplies that can be scarce, in this order: stations, humans, robots, each resource, each stock, money."""

    def __init__(self, load: Workload) -> None:
        problem, self._load, self._cost = load.problem, load, load.cost
        self._budget = None if problem.line.budget is None else round(problem.line.budget * load.cost_scale)
        first_resource, first_stock = 3, 3 + len(problem.resources)
        resource_column = {name: k for k, name in enumerate(self._cost, first_resource)}
        self._usage = np.zeros((len(load.teams), first_stock + len(load.stocks) + 1))  # [teams, supplies]
        for row, team in zip(self._usage, load.teams, strict=True):
            for name in team.by:
                row[[0, 1 if problem.resource_named[name].kind == "human" else 2, resource_column[name]]] = 1
                row[-1] += self._cost[name]
            row[first_stock:-1] = [stock.is_used_by(team) for stock in load.stocks]
        self.supply = cache(self._supply)

    def operators(self, kind: str, stations: int) -> int:
        """The most operators of a kind that a line can have."""
        problem, money, hired = self._load.problem, self._budget, 0
        seats = stations * self._load.shape.crews * problem.line.max_operators(kind)
        for resource in sorted((each for each in problem.resources if each.kind == kind), key=lambda each: each.cost):
            units = self._affordable_units(resource.name, seats - hired, money)
            hired += units
            money = None if money is None else money - units * self._cost[resource.name]
        return hired

    def _affordable_units(self, name: str, seats: int, money: int | None) -> int:
        count, cost = self._load.problem.resource_named[name].count, self._cost[name]
        return min(seats, seats if count is None else count, seats if money is None or not cost else money // cost)

    def _supply(self, stations: int) -> np.ndarray:
        """The units of each supply: [supplies]. A supply counts as infinite if another always runs out first."""
        problem = self._load.problem
        serial = stations if problem.line.work != "parallel" else np.inf
        kinds = {kind: self.operators(kind, stations) for kind in ("human", "robot")}
        limits = [(serial, np.inf), *((units, serial) for units in kinds.values())]
        limits += [
            (self._affordable_units(r.name, kinds[r.kind], self._budget), kinds[r.kind]) for r in problem.resources
        ]
        limits += [(stock.units, kinds["robot"]) for stock in self._load.stocks]
        limits += [(self._budget or np.inf, np.inf)]
        return np.array([units if 0 < units < implied else np.inf for units, implied in limits], float)

    def affords(self, prices: np.ndarray, fitting: np.ndarray, cycle: int, stations: int) -> bool:
        """Whether, at these prices, the supplies are worth at least as much as the tasks cost."""
        load, supply = self._load, self.supply(stations)
        prices = np.where(np.isfinite(supply), prices, 0)
        # Borrowed time only moves between stations, so the stations as a whole gain none.
        worth = prices[prices > 0] @ supply[prices > 0] * (cycle + load.reach)
        worth -= prices[0] * stations * load.reach
        return load.total(load.least(self._mode_costs(prices, fitting), fitting)) <= worth * (1 + 1e-12)

    def even_prices(self) -> np.ndarray:
        """Prices under which the bound is the plain sum of work."""
        prices = np.zeros(self._usage.shape[1])
        prices[slice(1, 3) if self._load.problem.line.work == "parallel" else 0] = 1
        return prices

    def best_prices(self, fitting: np.ndarray, stations: int) -> np.ndarray:
        """Optimise the prices in shrinking steps: raise a price if demand exceeds the supply, and lower it if not."""
        load, supply = self._load, self.supply(stations)
        weights, time = np.isfinite(supply).astype(float), np.where(fitting, load.time, 0)
        best, best_value = weights / supply, 0.0
        for step in range(_STEPS if weights.sum() > 1 else 0):
            weights /= weights.sum()
            costs = self._mode_costs(weights / supply, fitting)
            least = load.least(costs, fitting)
            done = load.cheapest_tasks(least)
            value = least[done].sum()
            if value > best_value:
                best, best_value = weights / supply, value
            picked = fitting & (costs == least[load.task]) & done[load.task]
            parts = picked / np.maximum(np.add.reduceat(picked, load.first_mode), 1)[load.task]
            booked = np.bincount(load.team, parts * time, len(load.teams)) @ self._usage / supply
            excess = np.where(weights > 0, booked - value, 0) / (booked + value + 1e-300)
            weights *= np.exp(_STEP_DECAY**step * excess / (np.abs(excess).max() + 1e-300))
        return best

    def _mode_costs(self, prices: np.ndarray, fitting: np.ndarray) -> np.ndarray:
        return (self._usage @ prices)[self._load.team] * np.where(fitting, self._load.time, 0)
