"""Draw the README's chart from a run of the whole set `cobot-100`.

python -m benchmarks run cobot-100 --out runs
python scripts/headline_chart.py runs/cobot-100
"""

import sys
from pathlib import Path

from matplotlib.figure import Figure

import hrcjax

IMAGE = Path(__file__).parent.parent / "docs" / "images" / "headline.png"
PUBLISHED = {"Huang et al.\n488 s": (488, 764.99), "Sikora and Weckenborg\n2 to 8 hours": (2 * 3600, 758.26)}


def main(folder: Path) -> None:
    runs = hrcjax.load_study(folder)
    seconds = round(runs["seconds"].max())
    ours = {f"hrcjax\n{seconds} s": (seconds, runs["value"].mean())}
    figure = Figure(figsize=(7, 3.4), layout="constrained")
    axes = figure.subplots()
    for points, colour, marker in ((PUBLISHED, "#56616f", "s"), (ours, "#1b5ea8", "o")):
        for label, (time, cycle) in points.items():
            axes.plot(time, cycle, marker, color=colour, markersize=9)
            axes.annotate(f"{label}: {cycle:.2f}", (time, cycle), (10, 0), textcoords="offset points", va="center")
    axes.set(xscale="log", xlim=(1, 4e5), xlabel="Time for each line, on each author's machine")
    axes.set(ylabel="Mean cycle time (lower is better)", title=f"{len(runs)} lines of 100 tasks with cobots")
    axes.set_xticks([1, 10, 60, 600, 3600, 36000], ["1 s", "10 s", "1 min", "10 min", "1 h", "10 h"])
    axes.minorticks_off()
    axes.margins(y=0.2)
    axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(IMAGE, dpi=110)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
