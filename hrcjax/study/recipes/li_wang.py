"""Li and Wang 2024, section 5.1: a human or a robot at each station, shared time, and carbon."""

from statistics import mean
from typing import Annotated

import numpy as np
from pydantic import Field

from hrcjax.model.problem import MAX_RESOURCES, Line, Mode, Problem, Resource
from hrcjax.study.recipes.graphs import Graph
from hrcjax.study.recipes.recipe import Amount, Recipe, RobotTypes, Share, robot_names


class LiWang(Recipe):
    credit = (
        "After Li and Wang (2024). The paper gives no robot times, powers, carbon factor or shared time, "
        "so all of these are our choice."
    )

    robot_types: RobotTypes = 3
    # With n agents, there is one human and one robot of each of n - 1 types. With 0, the numbers are not limited.
    agents: Annotated[int, Field(ge=0, le=MAX_RESOURCES)] = 0
    share: Amount | None = None  # None: a fifth of the mean task time
    standby: Share = 0.1  # a robot's idle power, as a fraction of its working power
    carbon_factor: Amount = 0.58

    def build(self, graph: Graph, stations: int, rng: np.random.Generator) -> Problem:
        types, count = (self.agents - 1, 1) if self.agents else (self.robot_types, None)
        robots = robot_names(types)
        # A faster type draws more power and more energy per task, so that the objectives conflict.
        paces = np.linspace(0.9, 0.6, types)
        powers = np.linspace(0.2, 0.4, types).round(2).tolist()
        resources = [
            Resource(robot, "robot", count, power=power, idle_power=round(self.standby * power, 4))
            for robot, power in zip(robots, powers, strict=True)
        ]
        tasks = []
        for node in graph.nodes:
            times = node.time * paces * rng.uniform(0.8, 1.2, types)
            modes = [Mode((robot,), graph.rounded(time)) for robot, time in zip(robots, times, strict=True)]
            tasks.append(node.task([Mode(("human",), node.time), *modes]))
        share = graph.rounded(mean(node.time for node in graph.nodes) / 5) if self.share is None else self.share
        line = Line(stations, work="single", share=share, carbon_factor=self.carbon_factor)
        return Problem(line, (Resource("human", "human", count), *resources), tuple(tasks))
