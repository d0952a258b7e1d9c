"""List the ways to spend a budget on whole operators. The bound of pricing.py alone lets a line buy half a robot."""

import math
from dataclasses import replace
from itertools import product

from hrcjax.bounds.hooks import shape_of
from hrcjax.model.problem import Problem
from hrcjax.model.ticks import cost_scale

_MOST_CANDIDATES = 1_000  # combinations of counts to look through
_MOST_PURCHASES = 6  # each needs its own lower bound


def split_by_purchase(problem: Problem) -> list[Problem]:
    """One problem for each way to spend the budget, with resource counts in place of the budget.

    Together they have the same lines as `problem`. If there are too many ways, the list holds only `problem`.
    """
    line = problem.line
    if line.budget is None:
        return [problem]
    scale = cost_scale(problem)
    budget, costs = round(line.budget * scale), [round(resource.cost * scale) for resource in problem.resources]
    crews, choices = problem.most_stations * shape_of(problem).crews, []
    for resource, cost in zip(problem.resources, costs, strict=True):
        seats = crews * line.max_operators(resource.kind)
        most = seats if resource.count is None else min(seats, resource.count)
        choices.append(range(min(most, budget // cost) + 1) if cost else range(most, most + 1))
    if math.prod(map(len, choices)) > _MOST_CANDIDATES:
        return [problem]

    def leaves_nothing_to_buy(counts: tuple[int, ...]) -> bool:
        left = budget - sum(count * cost for count, cost in zip(counts, costs, strict=True))
        more = (cost for count, cost, choice in zip(counts, costs, choices, strict=True) if count < choice[-1])
        return 0 <= left < min(more, default=math.inf)

    purchases = list(filter(leaves_nothing_to_buy, product(*choices)))
    if len(purchases) > _MOST_PURCHASES:
        return [problem]
    stocks = (zip(problem.resources, counts, strict=True) for counts in purchases)
    return [
        replace(problem, line=replace(line, budget=None), resources=tuple(replace(r, count=n) for r, n in stock))
        for stock in stocks
    ]
