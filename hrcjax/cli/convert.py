"""`hrcjax convert`."""

import logging
from pathlib import Path
from typing import Annotated

import typer

from hrcjax.cli.overwriting import ForceOption, problem_files
from hrcjax.cli.problem_flags import with_problem
from hrcjax.model.problem import Problem
from hrcjax.outputs.kinds import PROBLEM
from hrcjax.outputs.overwriting import check_output


@with_problem
def convert(
    context: typer.Context,
    problem: Problem,
    out: Annotated[Path, typer.Argument(metavar="OUT", help="The file to write: .json or .xlsx.", show_default=False)],
    force: ForceOption = False,
) -> None:
    """Write a problem as a JSON document, or as a workbook that holds every rule.

    \b
    Examples:
      hrcjax convert pump my-line.xlsx                   a template to fill in
      hrcjax convert study.csv line.json --stations 4    see how a table is read
    """
    from hrcjax.formats.write import write

    check_output(out, PROBLEM, inputs=problem_files(context), force=force)
    write(problem, out)
    logging.getLogger("hrcjax").info("Wrote %d tasks to %s.", len(problem.tasks), out)
