"""Start-up, the use of the cores, growth with the tasks, and the price of each rule, all for `auto`.

python scripts/engine_speed.py [--device gpu]
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path
from statistics import median

import hrcjax
from hrcjax.model.problem import Problem

ROUNDS = 3
SECONDS = 0.5
TASKS_PER_STATION = 5


def line_of(tasks: int, joint_share: float = 0) -> Problem:
    """A human and a cobot in parallel. Dense precedence puts its bound out of reach, so a search takes all its time."""
    stations, settings = tasks // TASKS_PER_STATION, {"joint_share": joint_share}
    problem = hrcjax.generate("nourmohammadi", tasks=tasks, order_strength=0.9, stations=stations, set=settings)
    return hrcjax.read(problem, robots=stations // 2)


def start_up(device: str) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        file, environment = Path(scratch, "line.json"), {**os.environ, "JAX_COMPILATION_CACHE_DIR": scratch}
        hrcjax.write(line_of(100), file)

        def timed(*arguments: str | Path) -> tuple[float, bytes]:
            began = time.perf_counter()
            run = subprocess.run([sys.executable, *arguments], env=environment, stdout=subprocess.PIPE, check=True)
            return time.perf_counter() - began, run.stdout

        added = []
        for _ in range(1 + ROUNDS):
            wall, text = timed("-m", "hrcjax", "solve", file, "--time-limit", "0.2", "--device", device, "--json")
            added.append(wall - json.loads(text)["seconds"] - timed("-c", "import jax")[0])
    print(
        f"Beyond `import jax` and search: {added[0]:.1f} s with a cold cache, {median(added[1:]):.2f} s with a warm one"
    )


def rates(problems: dict[str, Problem], device: str) -> dict[str, float]:
    """Candidate stations per second: the best of several rounds, taken in turn."""
    best = dict.fromkeys(problems, 0.0)
    for _ in range(ROUNDS):
        for name, problem in problems.items():
            result = hrcjax.solve(problem, time_limit=SECONDS, device=device, set={"prove": False})
            assert result.seconds >= SECONDS, "the search ended too soon to be measured"
            best[name] = max(best[name], result.evaluations / result.seconds)
    return best


def growth(device: str) -> None:
    small, large = rates({str(tasks): line_of(tasks) for tasks in (100, 1000)}, device).values()
    cost = [1e9 / TASKS_PER_STATION / rate for rate in (small, large)]
    print(f"Placing a task: {cost[0]:.0f} ns at 100 tasks, {cost[1]:.0f} ns at 1,000: {small / large:.2f} times")


def cores(device: str) -> None:
    clocks: list[tuple[float, float]] = []
    for _ in range(2):  # the first run compiles, which takes processor time but none of the search's
        clocks.clear()
        hrcjax.solve(
            line_of(100),
            time_limit=4 * SECONDS,
            device=device,
            set={"prove": False},
            callback=lambda progress: clocks.append((time.process_time(), progress.seconds)),
        )
    used, elapsed = (last - first for first, last in zip(clocks[0], clocks[-1], strict=True))
    print(f"Cores busy during search: {used / elapsed:.2f}")


def price_of_rules(device: str) -> None:
    """Each rule is switched on for one or two tasks, so that it hardly changes the lines."""
    plain = line_of(100)
    first, last = plain.tasks[0], plain.tasks[-1]
    anywhere = replace(first, stations=tuple(range(1, plain.most_stations)))
    with_tool = replace(first, modes=tuple(replace(m, tools=("tool",) * (m.by != ("human",))) for m in first.modes))
    variants = {
        "none": plain,
        "tools": replace(plain, tools={"tool": 1}, tasks=(with_tool, *plain.tasks[1:])),
        "different_stations": replace(plain, different_stations=((first.id, last.id),)),
        "a task's stations": replace(plain, tasks=(anywhere, *plain.tasks[1:])),
        "joint": line_of(100, joint_share=0.02),
    }
    measured = rates(variants, device)
    for name, rate in measured.items():
        print(f"Rule {name}: {rate:,.0f} candidate stations a second, {measured['none'] / rate:.2f} times the time")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--device", default="auto")
    device = parser.parse_args().device
    for measure in (start_up, growth, cores, price_of_rules):
        measure(device)


if __name__ == "__main__":
    main()
