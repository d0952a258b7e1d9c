"""Nourmohammadi et al. 2022, section 6.1: humans and robots side by side, and joint tasks."""

from collections import defaultdict
from graphlib import TopologicalSorter

import numpy as np

from hrcjax.model.problem import Line, Mode, Problem, Resource
from hrcjax.study.recipes.graphs import Graph
from hrcjax.study.recipes.recipe import Amount, Recipe, Share


class Nourmohammadi(Recipe):
    credit = (
        "After Nourmohammadi et al. (2022). The paper does not say which of the tasks that may run in parallel are "
        "joint, so the pairs are our choice, drawn from tasks at the same depth of the graph."
    )

    robot_factor: Amount = 2
    joint_share: Share = 0.2

    def build(self, graph: Graph, stations: int, rng: np.random.Generator) -> Problem:
        pairs = _parallel_pairs(graph, rng)[: round(self.joint_share * len(graph.nodes) / 2)]
        joint = {task for pair in pairs for task in pair}
        tasks = []
        for node in graph.nodes:
            robot_time = node.time if node.id in joint else graph.rounded(self.robot_factor * node.time)
            tasks.append(node.task([Mode(("human",), node.time), Mode(("robot",), robot_time)]))
        resources = Resource("human", "human"), Resource("robot", "robot")
        return Problem(Line(stations, work="parallel"), resources, tuple(tasks), joint=tuple(pairs))


def _parallel_pairs(graph: Graph, rng: np.random.Generator) -> list[tuple[str, str]]:
    """Disjoint pairs of tasks, in random order. Both have the same depth in the graph, so no pair closes a loop."""
    after = {node.id: node.after for node in graph.nodes}
    depth: dict[str, int] = {}
    for task in TopologicalSorter(after).static_order():
        depth[task] = 1 + max((depth[before] for before in after[task]), default=0)
    levels = defaultdict(list)
    for i in rng.permutation(len(graph.nodes)):
        levels[depth[graph.nodes[i].id]].append(graph.nodes[i].id)
    pairs = [pair for level in levels.values() for pair in zip(level[::2], level[1::2], strict=False)]
    return [pairs[k] for k in rng.permutation(len(pairs))]
