"""`stowroute export`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from planner import exports
from planner.batches import Batch
from planner.cli import files, options
from planner.cli.check import labelled, require_valid
from planner.cli.solve import conclude
from planner.errors import InputError
from planner.units import Units


def export(
    plan: Annotated[
        Path, typer.Argument(metavar="PLAN", help="A .json file from solve, load, compare or the app.")
    ],
    out: options.Out = None,
    imperial: options.Imperial = False,
) -> None:
    """Write a saved plan as a report, sheets to print, a workbook, CSV or GeoJSON. It is checked first."""
    if not out:
        raise InputError("Say what to write, as in --out report.html.")
    content, faults = files.read_plans(plan)
    result = content.baseline.result if isinstance(content, Batch) else content
    files.require_writable(out, [plan], result.problem)
    require_valid(labelled(content), faults)
    units = Units.of(result.problem, imperial)
    if isinstance(content, Batch):
        files.write_all(out, lambda extension: exports.render_batch(content, extension, units=units))
    else:
        files.write_all(out, lambda extension: exports.render(result, extension, units=units))
    conclude(result, units)
