"""`hrcjax exact`."""

from pathlib import Path
from typing import Annotated

from typer import Context, Option

from hrcjax.cli.output import JsonOption, ObjectivesOption, OutOption, PointOption, finish, printing_unsaved
from hrcjax.cli.overwriting import ForceOption, problem_files
from hrcjax.cli.problem_flags import with_problem
from hrcjax.model.problem import Problem
from hrcjax.outputs.overwriting import protect_inputs


@with_problem
def exact(
    context: Context,
    problem: Problem,
    solver: Annotated[
        str, Option(metavar="auto|gurobi|highs|cpsat", help="auto takes Gurobi if its licence allows, else CP-SAT.")
    ] = "auto",
    time_limit: Annotated[
        float | None, Option(metavar="S", help="Seconds of search, compilation apart. Default: until proven.")
    ] = None,
    objectives: ObjectivesOption = None,
    precedence: Annotated[
        str, Option(metavar="cumulative|1|2|3", help="How to state precedence. 1 to 3 are Li et al.'s models.")
    ] = "cumulative",
    heuristic: Annotated[
        bool, Option(help="Start from the lines of a short `solve`. Switch it off for an independent proof.")
    ] = True,
    seed: Annotated[int, Option(metavar="N", help="The seed of the heuristic start.")] = 0,
    export: Annotated[Path | None, Option(metavar="MODEL.lp", help="Also write the model, as .lp or .mps.")] = None,
    out: OutOption = None,
    force: ForceOption = False,
    point: PointOption = 1,
    as_json: JsonOption = False,
) -> None:
    """Prove the optimum or the whole front of a small problem.

    Ctrl-C ends the search and keeps the best line so far, with its bound.

    \b
    Examples:
      hrcjax exact pump
      hrcjax exact li-2023 --objectives cycle_time,cost --solver cpsat --time-limit 60
      hrcjax exact joint --no-heuristic --export joint.lp --out joint.h5
    """
    from hrcjax.solving.exact import solve_exact

    for path in (export, out):
        protect_inputs(path, problem_files(context))
    with printing_unsaved(as_json=as_json, point=point):
        result = solve_exact(
            problem,
            solver=solver,
            time_limit=time_limit,
            objectives=objectives,
            precedence=precedence,
            heuristic=heuristic,
            seed=seed,
            export=export,
            out=out,
            force=force,
        )
    finish(result, as_json=as_json, point=point)
