"""From uploads to grids, with the answers that the set-up has about them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from solver.for_app import without_collection
from stowroute.common.errors import Finding, InputError
from stowroute.reading.choices import EVERY_FILE, MATRIX_KINDS, Choices, Kind, Upload
from stowroute.reading.contents.customers.place_sources import kind_of_upload
from stowroute.reading.files.decoding import decode
from stowroute.reading.files.delimited import read_delimited
from stowroute.reading.files.sheets import Sheet
from stowroute.reading.files.workbooks import is_workbook, read_workbook
from stowroute.reading.findings import Findings
from stowroute.reading.limits import MAX_BYTES, TOO_LARGE
from stowroute.reading.setup import Setup
from stowroute.reading.tables.grids import Grid, find_grid
from stowroute.reading.tables.headers import count_known
from stowroute.reading.tables.kinds import kinds_and_keys


@without_collection()
def open_files(
    uploads: Sequence[Upload], choices: Choices, setup: Setup, findings: Findings
) -> tuple[list[tuple[Upload, list[Grid]]], Choices]:
    """The files that could be opened, and the choices with what is remembered about their headers."""
    named = {key.rpartition(":")[2].casefold() for key in choices.column}
    named |= {header.casefold() for layout in setup.layouts for header in layout.columns}
    files = []
    for upload in uploads:
        try:
            choices = _with_usual_encoding(upload, choices, setup, named)
            sheets = _sheets(upload, choices, findings)
        except InputError as error:
            findings.errors.append(Finding(str(error), upload.name))
            continue
        files.append((upload, [find_grid(s, named, findings) for s in sheets]))
    return files, setup.with_answers(choices, [grid for _, grids in files for grid in grids])


def _with_usual_encoding(upload: Upload, choices: Choices, setup: Setup, named: set[str]) -> Choices:
    is_open = not (is_workbook(upload.data) or choices.encoding.keys() & {upload.name, EVERY_FILE})
    if is_open and any(layout.encoding for layout in setup.layouts):
        layout = setup.layout_of(find_grid(_sheets(upload, choices, Findings())[0], named, Findings()))
        if layout and layout.encoding:
            return choices.answered("encoding", upload.name, layout.encoding)
    return choices


def _sheets(upload: Upload, choices: Choices, findings: Findings) -> list[Sheet]:
    if len(upload.data) > MAX_BYTES:
        raise InputError(TOO_LARGE)
    if upload.frame is not None:
        from stowroute.reading.files.frames import read_frame  # pandas is slow to import

        sheets = [read_frame(upload.name, upload.frame)]
    elif is_workbook(upload.data):
        sheets = read_workbook(upload)
    else:
        sheets = [read_delimited(upload.name, decode(upload, choices, findings), count_known)]
    filled = [sheet for sheet in sheets if sheet.rows]
    if not filled:
        raise InputError("The file is empty. Export it again.")
    skipped = [s for s in filled if s.hidden and choices.said_of_table(s.source, s.name) is None]
    for sheet in skipped:
        findings.assume(Finding("This sheet is hidden, so it is not read.", sheet.source, flag="--sheet"))
    return [sheet for sheet in filled if sheet not in skipped]


def kinds_held(uploads: Sequence[Upload], choices: Choices, setup: Setup) -> dict[str, set[Kind]]:
    """By file. A sheet of orders counts as one of items."""
    files, choices = open_files([u for u in uploads if not kind_of_upload(u)], choices, setup, Findings())
    kinds, _ = kinds_and_keys(files, choices, Findings())
    return {
        upload.name: {Kind.ITEMS if kinds[g.source] is Kind.ORDERS else kinds[g.source] for g in grids}
        for upload, grids in files
    }


def superseded(earlier: Sequence[Upload], new: Sequence[Upload], held: Mapping[str, set[Kind]]) -> list[str]:
    """The earlier files whose orders, customers, trucks or products the new ones bring afresh."""
    fresh = {kind for upload in new for kind in held.get(upload.name, ())} - {Kind.IGNORE, *MATRIX_KINDS}
    names = (upload.name for upload in earlier)
    # A file that still brings something of its own stays, unless it has the old orders.
    return [
        name
        for name in names
        if (own := held.get(name, set())) & fresh and (Kind.ITEMS in own & fresh or own <= fresh)
    ]
