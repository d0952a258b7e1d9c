"""Read or draw the precedence graph, with one time for each task, that a recipe starts from."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import ceil, comb

import numpy as np

from hrcjax.errors import InputError
from hrcjax.model.problem import Mode, Problem, Task
from hrcjax.model.ticks import digits_of, from_ticks

Arc = tuple[int, int]
SHORTEST_TIME, LONGEST_TIME = 10, 100  # the range of task times in a random graph


@dataclass(frozen=True)
class Node:
    """A task before a recipe gives it modes. `time` is the time that a human needs."""

    id: str
    time: float
    after: tuple[str, ...] = ()
    name: str = ""

    def task(self, modes: Sequence[Mode]) -> Task:
        return Task(self.id, tuple(modes), self.after, self.name)


@dataclass(frozen=True)
class Graph:
    name: str
    origin: str
    nodes: tuple[Node, ...]

    @cached_property
    def digits(self) -> int:
        return digits_of(node.time for node in self.nodes)

    def rounded(self, time: float) -> float:
        """`time` rounded up to the graph's own last decimal place."""
        return _rounded_up(time, self.digits)


def _rounded_up(time: float, digits: int) -> float:
    return from_ticks(ceil(round(time * 10**digits, 6)), digits)


def graph_of(problem: Problem) -> Graph:
    """A problem's tasks and arcs. A task's time is that of its fastest human, or else of its fastest mode.

    With variants it is their mean by demand, rounded up to the problem's last decimal place.
    """
    if problem.alternatives or any(task.is_dummy for task in problem.tasks):
        raise InputError(f"{problem.name} has alternatives or dummy tasks. A recipe needs a plain precedence graph.")
    by_hand = {(resource.name,) for resource in problem.resources if resource.kind == "human"}

    def mean(mode: Mode) -> float:
        if mode.time is not None:
            return mode.time
        return _rounded_up(problem.duration(replace(mode, setup=0)), problem.ticks.digits)

    def time(task: Task) -> float:
        return min((mode.by not in by_hand, mean(mode)) for mode in task.modes)[1]

    nodes = tuple(Node(task.id, time(task), task.after, task.name) for task in problem.tasks)
    return Graph(problem.name, f"the graph of {problem.name}", nodes)


def random_graph(tasks: int, order_strength: float, rng: np.random.Generator) -> Graph:
    """A graph in which about `order_strength` of all pairs of tasks are ordered.

    Random arcs are added one after another, up to the number that comes nearest to the wanted order strength.
    """
    times = rng.integers(SHORTEST_TIME, LONGEST_TIME, tasks, endpoint=True).tolist()
    wanted = order_strength * comb(tasks, 2)
    arcs: list[Arc] = []

    def excess(count: int) -> float:
        return _reduce(tasks, arcs[:count])[1] - wanted

    while excess(len(arcs)) < 0:
        arcs += _draw_arcs(tasks, len(arcs) + tasks, rng)
    enough = bisect_left(range(len(arcs)), 0.0, key=excess)
    nearest = min(max(enough - 1, 0), enough, key=lambda count: abs(excess(count)))
    predecessors, _ = _reduce(tasks, arcs[:nearest])
    nodes = (Node(str(i + 1), times[i], tuple(str(j + 1) for j in sorted(predecessors[i]))) for i in range(tasks))
    return Graph(f"n{tasks}", f"a random graph of order strength {order_strength}", tuple(nodes))


def _draw_arcs(tasks: int, count: int, rng: np.random.Generator) -> list[Arc]:
    """Draw arcs of log-uniform length. As in a real product, most arcs are then short and form chains."""
    lengths = (tasks ** rng.random(count)).astype(int)
    tails = rng.integers(tasks - lengths)
    return list(zip(tails.tolist(), (tails + lengths).tolist(), strict=True))


def _reduce(tasks: int, arcs: Sequence[Arc]) -> tuple[list[list[int]], int]:
    """Each task's predecessors without those that other arcs imply, and the number of ordered pairs."""
    tails: list[set[int]] = [set() for _ in range(tasks)]
    for tail, head in arcs:
        tails[head].add(tail)
    ancestors = [0] * tasks  # bit sets
    direct: list[list[int]] = [[] for _ in range(tasks)]
    for head in range(tasks):
        for tail in sorted(tails[head], reverse=True):
            if not ancestors[head] >> tail & 1:
                direct[head].append(tail)
                ancestors[head] |= ancestors[tail] | 1 << tail
    return direct, sum(bits.bit_count() for bits in ancestors)
