"""The sources in which a day's addresses are looked up: those chosen before, and those among its files."""

from __future__ import annotations

import io
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from stowroute.common.errors import Finding, InputError
from stowroute.places import preparing, sources
from stowroute.places.sources import Source
from stowroute.places.subprocesses import Progress, no_progress
from stowroute.reading.choices import Choices, Kind, Upload
from stowroute.reading.contents.customers.sites import (
    ADDRESS_PARTS,
    COORDINATES,
    address_in,
    point_in,
    require_places,
)
from stowroute.reading.findings import Findings, rows_named
from stowroute.reading.tables.table import Table
from stowroute.reading.values.cells import Cells
from stowroute.roads import map_graph


def kind_of_upload(upload: Upload) -> str | None:
    """Whether it is a map or a postcode file, and not a table."""
    return None if upload.frame is not None else preparing.kind_of_file(upload.name, io.BytesIO(upload.data))


def prepare_upload(upload: Upload, kind: str, progress: Progress = no_progress) -> Source:
    with sources.scratch() as folder:
        (path := Path(folder, "upload")).write_bytes(upload.data)
        return map_graph.prepare(path, upload.name, kind, progress)


def with_place_files(
    uploads: Sequence[Upload], choices: Choices, findings: Findings
) -> tuple[list[Upload], Choices]:
    """The uploads that are tables, and the choices with the others among their sources."""
    tables = []
    for upload in uploads:
        if (kind := kind_of_upload(upload)) is None:
            tables.append(upload)
            continue
        try:
            key = prepare_upload(upload, kind).key
            choices = replace(choices, place_sources=sources.with_source(choices.place_sources or (), key))
        except InputError as error:
            findings.errors += error.findings
    return tables, choices


def with_own_tables(tables: Sequence[Table], choices: Choices, findings: Findings) -> Choices:
    """Today's tables of places replace those that are remembered."""
    own = (Cells(table, choices, findings) for table in tables if table.kind is Kind.PLACES)
    if not (keys := [source.key for cells in own if (source := _as_source(cells))]):
        return choices
    others = (key for key in choices.place_sources or () if sources.kind_of(key) != sources.TABLE)
    return replace(choices, place_sources=(*others, *keys))


def _as_source(cells: Cells) -> Source | None:
    """A faulty row harms only the orders that need it."""
    findings, source = cells.findings, cells.table.source
    if not cells.has_any(*COORDINATES) or not cells.has_any(*ADDRESS_PARTS):
        message = "A table of places needs a postcode or an address, with its latitude and longitude."
        findings.errors.append(Finding(message, source, flag="--column"))
        return None
    if not require_places(cells):
        return None
    cells.findings, places, faulty = Findings(), [], []
    for row in cells.rows:
        if (point := point_in(cells, row)) and point != (0, 0) and (address := address_in(cells, row)):
            places.append(preparing.OwnPlace(address, point))
        else:
            faulty.append(row.number)
    if faulty:
        findings.warnings.append(Finding(f"No place can be read from {rows_named(faulty)}.", source))
    try:
        return preparing.prepare_table(cells.table.grid.name, places)
    except InputError as error:
        findings.errors.append(Finding(str(error), source))
        return None
