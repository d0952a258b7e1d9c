"""`hrcjax report`."""

import logging
from pathlib import Path
from typing import Annotated

import typer

from hrcjax.cli.output import ArchiveArgument, finish
from hrcjax.cli.overwriting import ForceOption
from hrcjax.outputs.kinds import REPORT
from hrcjax.outputs.overwriting import check_output


def report(
    archive: ArchiveArgument,
    out: Annotated[Path, typer.Option(metavar="REPORT", help="The file to write: .html, .xlsx or .csv.")],
    point: Annotated[
        int | None,
        typer.Option(metavar="N", min=1, help="Of a front: the line a page opens on, or a table holds alone."),
    ] = None,
    force: ForceOption = False,
) -> None:
    """Turn a saved run into a page or a spreadsheet.

    The page is one file that works offline, with key figures, charts and each station's work instructions.

    \b
    Examples:
      hrcjax report line.h5 --out line.html
      hrcjax report front.h5 --out chosen.xlsx --point 3
    """
    from hrcjax.archive import load
    from hrcjax.report.write import report_suffix, write_report

    report_suffix(out)
    check_output(out, REPORT, inputs=[archive], force=force)
    result = load(archive)
    if not result.solutions:
        finish(result)
    write_report(result, out, point=point)
    logging.getLogger("hrcjax").info("Wrote %s.", out)
