"""Li et al. 2023, section 6.1: a U line, and types of cobot that are bought from a budget."""

import numpy as np

from hrcjax.model.problem import Line, Mode, Problem, Resource
from hrcjax.study.recipes.graphs import Graph
from hrcjax.study.recipes.recipe import Amount, Recipe, RobotTypes, Share, robot_names


class Li(Recipe):
    credit = (
        "After Li et al. (2023). The paper says only that a robot is slower than a human, and both together faster. "
        "Factors, chances and costs are our choice, made to resemble its public instances."
    )

    robot_types: RobotTypes = 4
    budget: Amount = 20
    robot_ability: Share = 0.2  # the probability that a robot type can do a task alone
    team_ability: Share = 0.45  # the same, together with a human

    def build(self, graph: Graph, stations: int, rng: np.random.Generator) -> Problem:
        robots = robot_names(self.robot_types)
        costs = (np.linspace(10, 21, self.robot_types) * rng.uniform(0.9, 1.1, self.robot_types)).round(2).tolist()
        teams = [(robot,) for robot in robots] + [("human", robot) for robot in robots]
        # A more expensive type is faster.
        paces = [*np.linspace(2, 1.25, self.robot_types), *np.linspace(0.7, 0.55, self.robot_types)]
        chances = np.repeat([self.robot_ability, self.team_ability], self.robot_types)
        tasks = []
        for node in graph.nodes:
            able = np.flatnonzero(rng.random(len(teams)) < chances)
            modes = [Mode(teams[k], graph.rounded(node.time * paces[k])) for k in able]
            tasks.append(node.task([Mode(("human",), node.time), *modes]))
        resources = [Resource(robot, "robot", cost=cost) for robot, cost in zip(robots, costs, strict=True)]
        line = Line(stations, layout="u", work="sequential", budget=self.budget)
        return Problem(line, (Resource("human", "human"), *resources), tuple(tasks))
