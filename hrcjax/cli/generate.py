"""`hrcjax generate`."""

import logging
from pathlib import Path
from typing import Annotated

from typer import Argument, Context, Option

from hrcjax.cli.overwriting import ForceOption, problem_files
from hrcjax.cli.solve import parse_parameters
from hrcjax.outputs.kinds import PROBLEM
from hrcjax.outputs.overwriting import check_output
from hrcjax.text import counted


def generate(
    context: Context,
    recipe: Annotated[str, Argument(metavar="RECIPE", help="li-wang, ranganathan, li, nourmohammadi or maruf.")],
    out: Annotated[Path, Option(metavar="FILE", help="The problem to write: .json or .xlsx.")],
    graph: Annotated[
        str | None, Argument(metavar="GRAPH", help="Any problem file or example. Leave it out for a random graph.")
    ] = None,
    tasks: Annotated[int | None, Option(metavar="N", help="The size of a random graph.")] = None,
    order_strength: Annotated[
        float | None, Option(metavar="0..1", help="The share of its pairs of tasks that are ordered. Default: 0.4.")
    ] = None,
    stations: Annotated[
        int | None, Option(metavar="N", help="Default: the graph's own, or one for every ten tasks.")
    ] = None,
    seed: Annotated[int, Option(metavar="N", help="The same seed gives the same problem.")] = 0,
    parameters: Annotated[
        list[str] | None, Option("--set", metavar="NAME=VALUE", help="A parameter of the recipe. May be repeated.")
    ] = None,
    force: ForceOption = False,
) -> None:
    """Make a problem of a paper's kind from a precedence graph.

    \b
    Recipes and their parameters:
      li-wang        shared time and carbon      robot_types, share, standby, carbon_factor
      ranganathan    changeovers and energy      robot_types, lower, width, step, a1 to a4, ability
      li             a U line and a budget       robot_types, budget, robot_ability, team_ability
      nourmohammadi  joint tasks                 robot_factor, joint_share
      maruf          alternatives and tools      robot_share, groups, branches, without

    \b
    Examples:
      hrcjax generate li TONGE70.IN2 --stations 8 --out tonge.json
      hrcjax generate li-wang --tasks 100 --order-strength 0.6 --seed 3 --set share=5 --out carbon.json
    """
    from hrcjax.formats.write import write
    from hrcjax.study.recipes.generate import generate as make

    check_output(out, PROBLEM, inputs=problem_files(context), force=force)
    problem = make(
        recipe,
        graph,
        tasks=tasks,
        order_strength=order_strength,
        stations=stations,
        seed=seed,
        set=parse_parameters(parameters or []),
    )
    write(problem, out)
    size = f"{counted(len(problem.tasks), 'task')} on {counted(problem.most_stations, 'station')}"
    logging.getLogger("hrcjax").info(f"{problem.description}\nWrote {out}: {size}.")
