"""A plan, written as files. Each format's libraries are imported only when it is asked for."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from pathlib import PurePath
from typing import TYPE_CHECKING

from solver import Problem
from stowroute.common import planfile
from stowroute.common.errors import InputError
from stowroute.common.plan_kinds import WITH_ROUTES, WITHOUT_ROUTES, plan_kind
from stowroute.common.reasons import reasons_in
from stowroute.common.result import Result
from stowroute.common.units import Units
from stowroute.exports import krebs
from stowroute.exports.layouts import layout_of

if TYPE_CHECKING:
    from stowroute.batches import Batch


MEDIA_TYPES = {
    ".html": "text/html",
    ".pdf": "application/pdf",
    ".labels.pdf": "application/pdf",
    ".picks.pdf": "application/pdf",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".csv": "text/csv",
    ".orders.csv": "text/csv",
    ".carrier.csv": "text/csv",
    ".cases.csv": "text/csv",
    ".geojson": "application/geo+json",
    ".json": "application/json",
    ".txt": "text/plain",
}
FORMATS = tuple(MEDIA_TYPES)
# For a plan without routes.
LOADING_FORMATS = (".html", ".pdf", ".labels.pdf", ".picks.pdf", ".xlsx", ".csv", ".cases.csv", ".json")
_FORMATS_OF = {WITH_ROUTES: FORMATS, WITHOUT_ROUTES: LOADING_FORMATS}
DAYS_FORMATS = (".html", ".xlsx", ".csv", ".json")


def format_of(path: PurePath) -> str:
    return max(
        (each for each in FORMATS if path.name.lower().endswith(each)), key=len, default=path.suffix.lower()
    )


def require_format_for_days(extension: str) -> None:
    if extension not in DAYS_FORMATS:
        raise InputError(
            f"A {extension} file holds one day. For many, choose one of {', '.join(DAYS_FORMATS)}."
        )


def require_format(extension: str, problem: Problem | None = None) -> None:
    """Refuse a file that `render` could not write, before any time is spent on its plan."""
    if extension not in FORMATS:
        raise InputError(f"The file name must end in one of {', '.join(FORMATS)}.")
    if problem is not None and extension not in _FORMATS_OF[plan_kind(problem)]:
        raise InputError(
            f"A {extension} file holds routes, and this plan has only loads. "
            f"Choose one of {', '.join(LOADING_FORMATS)}."
        )
    if extension == ".txt" and problem is not None:
        krebs.require_instance(problem)


def render(
    result: Result,
    extension: str,
    *,
    units: Units | None = None,
    title: str = "",
    comparison: Batch | None = None,
    links: Mapping[int, str] | None = None,
    on_progress: Callable[[float], None] = lambda share: None,
) -> bytes:
    """The file for one checked plan.

    The report and the workbook also show the `comparison`. A truck's sheet shows its link as a QR code.
    """
    require_format(extension, result.problem)
    units = units or Units.of(result.problem)
    title = title or result.problem.name or result.kind.title
    if extension == ".json":
        return planfile.dumps(result).encode()
    result = reasons_in(result, units)
    if extension == ".html":  # it compares plans by their orders
        from stowroute.exports.report import report

        return report(result, units, title, comparison, on_progress).encode()
    result = result.as_loaded
    match extension:
        case ".pdf":
            from stowroute.exports.pdf.document import sheets

            return sheets(result, units, title, links or {}, on_progress)
        case ".labels.pdf":
            from stowroute.exports.pdf.labels import labels

            return labels(result, units, title, on_progress)
        case ".picks.pdf":
            from stowroute.exports.pdf.picking import pick_sheets

            return pick_sheets(result, units, title, on_progress)
        case ".xlsx":
            from stowroute.exports.workbook import workbook

            return workbook(result, units, title, comparison)
        case ".csv":
            from stowroute.exports.delimited import boxes_csv, stops_csv

            listing = layout_of(result.problem).listings[0]
            return {"Stops": stops_csv, "Boxes": boxes_csv}[listing](result, units)
        case ".orders.csv":
            from stowroute.exports.delimited import orders_csv

            return orders_csv(result, units)
        case ".carrier.csv":
            from stowroute.exports.delimited import carrier_csv

            return carrier_csv(result, units)
        case ".cases.csv":
            from stowroute.exports.delimited import table_csv
            from stowroute.views.units.tables import cases_table

            return table_csv(cases_table(result, units))
        case ".geojson":
            from stowroute.exports.geojson import geojson

            return geojson(result).encode()
    return krebs.solution_text(result).encode()


def render_batch(
    batch: Batch,
    extension: str,
    *,
    units: Units | None = None,
    title: str = "",
    on_progress: Callable[[float], None] = lambda share: None,
) -> bytes:
    """The file for a comparison. Formats that can hold only one plan get the baseline's."""
    from stowroute.batches import DATES, dumps

    result = batch.baseline.result
    if extension == ".json":
        return dumps(batch).encode()
    if batch.kind == DATES:
        from stowroute.exports.days import days_file

        require_format_for_days(extension)
        return days_file(batch, extension, units or Units.of(result.problem), title)
    if extension == ".csv":
        from stowroute.exports.delimited import table_csv
        from stowroute.views.comparisons.findings import comparison_table

        return table_csv(comparison_table(batch, units or Units.of(result.problem)))
    return render(result, extension, units=units, title=title, comparison=batch, on_progress=on_progress)
