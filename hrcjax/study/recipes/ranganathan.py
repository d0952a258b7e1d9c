"""Ranganathan et al. 2022, sections 4 and 8.1: every time is drawn from a range derived from the robots' ranges."""

from typing import Annotated

import numpy as np
from pydantic import Field

from hrcjax.errors import InputError
from hrcjax.model.problem import Changeover, Line, Mode, Problem, Resource
from hrcjax.study.recipes.graphs import Graph
from hrcjax.study.recipes.recipe import Recipe, RobotTypes, Share, robot_names

Time = Annotated[int, Field(ge=0, le=1_000_000)]
# More changeover times would come near the size limit of a problem file.
MAX_CHANGEOVER_TIMES = 20_000_000


class Ranganathan(Recipe):
    credit = (
        "After Ranganathan et al. (2022). The robots' bounds, and the chance that a human or a robot alone "
        "can do a task, are our choice, made to resemble the paper's example. The graph's own times are not used."
    )

    robot_types: RobotTypes = 3
    lower: Time = 50  # robot type k, counted from 0, has times from lower + k × step to that plus width
    width: Time = 50
    step: Time = 10
    a1: Share = 0.25  # setup times, as a fraction of the robot's times
    a2: Share = 0.1  # changeover times, likewise
    a3: Share = 0.5  # a human and a robot together are faster than the robot by a3 × width
    a4: Share = 0.3  # a human is slower than the mean robot by a4 × width
    ability: Share = 0.7

    def build(self, graph: Graph, stations: int, rng: np.random.Generator) -> Problem:
        count, robots = len(graph.nodes), robot_names(self.robot_types)
        if self.robot_types * count**2 > MAX_CHANGEOVER_TIMES:
            raise InputError(
                f"{count:,} tasks and {self.robot_types} robot types need more than {MAX_CHANGEOVER_TIMES:,} "
                "changeover times, the limit. Use fewer of either."
            )
        bounds = self.lower + self.step * np.arange(self.robot_types)[:, None] + np.array([0, self.width])

        def draw(between: np.ndarray, size: int, least: int = 0) -> list[int]:
            low, high = np.maximum(between.round().astype(int), least)
            return rng.integers(low, high, size, endpoint=True).tolist()

        def able() -> np.ndarray:
            return np.flatnonzero(rng.random(count) < self.ability)

        modes: list[list[Mode]] = [[] for _ in graph.nodes]
        by_hand = draw(bounds.mean(axis=0) + self.a4 * self.width, count, least=1)
        for i in able():
            modes[i].append(Mode(("human",), by_hand[i]))
        for robot, own in zip(robots, bounds, strict=True):
            times, setups = draw(own, count, least=1), draw(self.a1 * own, count)
            for i in able():
                modes[i].append(Mode((robot,), times[i], setups[i]))
        for robot, own in zip(robots, bounds, strict=True):
            for i, time in enumerate(draw(own - self.a3 * self.width, count, least=1)):
                modes[i].append(Mode(("human", robot), time))

        changeovers = (
            Changeover((robot,), tuple(tuple(draw(self.a2 * own, count)) for _ in graph.nodes))
            for robot, own in zip(robots, bounds, strict=True)
        )
        resources = [Resource(robot, "robot", power=round(rng.uniform(0.2, 0.4), 2)) for robot in robots]
        return Problem(
            Line(stations, work="single", distinct_neighbours=True),
            (Resource("human", "human", power=0.2), *resources),
            tuple(node.task(own) for node, own in zip(graph.nodes, modes, strict=True)),
            changeovers=tuple(changeovers),
        )
