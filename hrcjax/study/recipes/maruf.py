"""Ma'ruf et al.: groups of alternative subgraphs, and robots that need scarce tools.

Each task and each group has its own random stream. So a larger `robot_share`, or more groups, only adds options to the
same problem, as the paper's experiments need.
"""

from dataclasses import replace
from math import ceil
from typing import Annotated

import numpy as np
from pydantic import Field

from hrcjax.errors import InputError
from hrcjax.model.faults import shown
from hrcjax.model.problem import Line, Mode, Problem, Resource, Task
from hrcjax.study.recipes.graphs import Graph, Node
from hrcjax.study.recipes.recipe import Recipe, Share

TOOLS = ("gripper", "driver", "suction", "sealer")
DUMMY = (Mode((), 0),)


class Maruf(Recipe):
    credit = "In the manner of Ma'ruf et al. Their instances are not public, so every value is our choice."

    robot_share: Share = 0.7
    groups: Annotated[int, Field(ge=0)] = 3
    branches: Annotated[int, Field(ge=2, le=26)] = 2
    without: str = ""  # a branch to leave out: "2b" is branch b of group 2

    def build(self, graph: Graph, stations: int, rng: np.random.Generator) -> Problem:
        self._check(graph)
        longest = sorted(graph.nodes, key=lambda node: -node.time)[: self.groups]
        group_of = {node.id: number for number, node in enumerate(longest, 1)}
        tasks: list[Task] = []
        alternatives = []
        for node, stream in zip(graph.nodes, rng.spawn(len(graph.nodes)), strict=True):
            after = tuple(f"{before}.end" if before in group_of else before for before in node.after)
            task = replace(node, after=after).task(self._modes(graph, node.time, stream))
            if node.id not in group_of:
                tasks.append(task)
                continue
            branches = self._branches(graph, task, group_of[node.id], stream)
            tasks.append(Task(f"{node.id}.start", DUMMY, after))
            tasks.extend(step for branch in branches for step in branch)
            tasks.append(Task(f"{node.id}.end", DUMMY, tuple(branch[-1].id for branch in branches)))
            if len(branches) > 1:
                alternatives.append(tuple(tuple(step.id for step in branch) for branch in branches))
        robots = ceil(2 * stations / 3)
        return Problem(
            Line(stations, work="parallel", max_tools=2),
            (Resource("human", "human", count=stations), Resource("robot", "robot", count=robots)),
            tuple(tasks),
            alternatives=tuple(alternatives),
            tools=dict.fromkeys(TOOLS, ceil(robots / 2)),
            incompatible_tools=tuple((tool, "sealer") for tool in TOOLS if tool != "sealer"),
        )

    def _check(self, graph: Graph) -> None:
        if self.groups > len(graph.nodes):
            raise InputError(f"groups: {self.groups} groups need as many tasks, and the graph has {len(graph.nodes)}.")
        branches = [f"{group}{letter}" for group in range(1, self.groups + 1) for letter in self._letters]
        if self.without and self.without not in branches:
            raise InputError(f"without: there is no branch {shown(self.without)}. They are: {shown(branches)}.")

    @property
    def _letters(self) -> list[str]:
        return [chr(ord("a") + k) for k in range(self.branches)]

    def _branches(self, graph: Graph, host: Task, group: int, rng: np.random.Generator) -> list[list[Task]]:
        """Branch a is the task itself. Each other branch is a chain of two or three tasks of about the same time."""
        start = f"{host.id}.start"
        branches = {"a": [replace(host, after=(start,))]}
        for letter in self._letters[1:]:
            weights = rng.uniform(1, 2, rng.integers(2, 4))
            times = host.modes[0].duration * rng.uniform(0.8, 1.2) * weights / weights.sum()
            chain: list[Task] = []
            for k, time in enumerate(map(graph.rounded, times), 1):
                node = Node(f"{host.id}.{letter}{k}", time, (chain[-1].id if chain else start,))
                chain.append(node.task(self._modes(graph, time, rng)))
            branches[letter] = chain
        return [chain for letter, chain in branches.items() if f"{group}{letter}" != self.without]

    def _modes(self, graph: Graph, time: float, rng: np.random.Generator) -> list[Mode]:
        openness, tool = rng.random(), TOOLS[rng.integers(len(TOOLS))]
        alone, together = rng.uniform(1, 2), rng.uniform(0.6, 0.8)
        by_hand = Mode(("human",), time)
        if openness >= self.robot_share:
            return [by_hand]
        return [
            by_hand,
            Mode(("robot",), graph.rounded(time * alone), tools=(tool,)),
            Mode(("human", "robot"), graph.rounded(time * together), tools=(tool,)),
        ]
