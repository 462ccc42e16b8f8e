"""`stowroute export`."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from stowroute import exports
from stowroute.batches import Batch
from stowroute.cli import files, options
from stowroute.cli.check import labelled, require_valid
from stowroute.cli.compare import conclude_batch
from stowroute.cli.solve import conclude
from stowroute.common.errors import InputError
from stowroute.common.units import Units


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
        files.write_all(out, partial(exports.render_batch, content, units=units))
        conclude_batch(content, units)
    else:
        files.write_all(out, partial(exports.render, result, units=units))
        conclude(result, units)
