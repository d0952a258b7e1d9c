"""Add the toy rule of CONTRIBUTING.md to a copy of the source, step by step as that page says."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]
# Without the rule, 9 | 2 2 2 2 1 gives a cycle time of 9. With 3 tasks at most, the best is 9 1 2 | 2 2 2.
USE_IT = """
import dataclasses, hrcjax, pytest
from hrcjax.report.claims import verdict

tasks = [{"id": f"t{k}", "modes": [{"by": ["human"], "time": time}]} for k, time in enumerate([2, 9, 2, 1, 2, 2])]
document = {"line": {"stations": 2, "max_tasks": 3}, "resources": [{"name": "human", "kind": "human"}], "tasks": tasks}
problem = hrcjax.read(document)
hrcjax.write(problem, "line.xlsx")
assert hrcjax.read("line.xlsx").line == problem.line

proven = hrcjax.solve_exact(problem, solver="cpsat", heuristic=False)
assert (proven.status, proven.best.cycle_time) == ("optimal", 12)
assert "up to 3 tasks per station" in verdict(proven, proven.best)
searched = hrcjax.solve(problem, objectives="cycle_time", iterations=5, islands=1)
assert searched.best.cycle_time == 12

free = dataclasses.replace(problem, line=dataclasses.replace(problem.line, max_tasks=None))
with pytest.raises(hrcjax.BrokenRuleError, match="max_tasks: station . has 5, above 3"):
    hrcjax.verify(problem, hrcjax.solve_exact(free, solver="cpsat", heuristic=False).best)
"""


def apply_steps(folder):
    """A path on a line of its own names the file of the code blocks that follow it."""
    page = (ROOT / "CONTRIBUTING.md").read_text("utf-8")
    for path, language, code in re.findall(r"^`(\S+\.py)`$|^```(python|diff)\n(.*?)^```", page, re.M | re.S):
        if path:
            file = folder / path
        elif language == "python":
            file.parent.mkdir(exist_ok=True)
            file.write_text(code, "utf-8")
        else:
            kept, added = (line[1:] for line in code.splitlines(keepends=True))
            source = file.read_text("utf-8")
            assert source.count(kept) == 1, kept
            file.write_text(source.replace(kept, kept + added), "utf-8")


def test_the_steps_of_contributing_give_a_working_rule(tmp_path):
    for package in ("hrcjax", "kernels"):
        shutil.copytree(ROOT / package, tmp_path / package)
    apply_steps(tmp_path)
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join([str(tmp_path), str(tmp_path / "kernels")])}
    run = subprocess.run([sys.executable, "-c", USE_IT], cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
