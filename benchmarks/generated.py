"""Generated problems that several benchmarks use."""

import math
from dataclasses import replace

import hrcjax
from hrcjax.model.problem import Mode, Problem, Variant

# The recipes of `hrcjax generate` whose papers study a front, and the objectives of that front.
FRONTS = {"li-wang": "cycle_time,carbon", "ranganathan": "cycle_time,energy"}
VARIANTS = (Variant("base", 400), Variant("comfort", 300), Variant("sport", 200), Variant("cargo", 100))
TOGETHER = 0.7  # the time of a human and a cobot together, as a share of the human's time alone


def cobot_line(tasks: int, stations: int, seed: int = 0) -> Problem:
    """As in the public cobot sets: a task is done by a human, by a cobot in twice the time, or faster by both."""
    problem = hrcjax.generate("nourmohammadi", tasks=tasks, stations=stations, seed=seed, set={"joint_share": 0})
    together = (Mode(("human", "robot"), math.ceil(TOGETHER * task.modes[0].duration)) for task in problem.tasks)
    modes = (replace(task, modes=(*task.modes, mode)) for task, mode in zip(problem.tasks, together, strict=True))
    return hrcjax.read(replace(problem, tasks=tuple(modes)), robots=max(stations // 4, 1))
