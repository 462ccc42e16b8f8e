"""xlsx, xls and ods."""

from __future__ import annotations

import datetime as dt
import io
import zipfile
import zlib
from xml.parsers.expat import ExpatError

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from stowroute.common.errors import InputError
from stowroute.reading.choices import Upload
from stowroute.reading.files.archives import vetted
from stowroute.reading.files.sheets import Row, Sheet, clean
from stowroute.reading.limits import MAX_CELLS, MAX_ROWS, TOO_MANY_CELLS
from stowroute.reading.notation.numbers import Number

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_DAMAGE = (CalamineError, ExpatError, zipfile.BadZipFile, zlib.error)
_DAMAGE_IN_GENERAL = (EOFError, LookupError, OSError, OverflowError, RuntimeError, ValueError)
_UNREADABLE = (
    "This is not a workbook, or it is damaged or has a password. "
    "Open it in a spreadsheet program and save it as xlsx or CSV."
)


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD_EXCEL))


def read_workbook(upload: Upload) -> list[Sheet]:
    try:
        data = vetted(upload.data) if upload.data.startswith(_ZIP) else upload.data
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        return [
            Sheet(
                upload.name,
                _rows(book.get_sheet_by_name(sheet.name)),
                name=clean(sheet.name),
                hidden=sheet.visible != SheetVisibleEnum.Visible,
            )
            for sheet in book.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet
        ]
    except BaseException as error:
        # The library is written in Rust, whose panics arrive as a class that cannot be imported.
        if isinstance(error, _DAMAGE + _DAMAGE_IN_GENERAL) or type(error).__name__ == "PanicException":
            raise InputError(_UNREADABLE) from error
        raise


def _rows(sheet: CalamineSheet) -> list[Row]:
    if sheet.end is None:
        return []
    if (sheet.end[0] + 1) * (sheet.end[1] + 1) > MAX_CELLS:
        raise InputError(TOO_MANY_CELLS)
    grid = [[cell_text(value) for value in row] for row in sheet.to_python(skip_empty_area=False)]
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
        if top < len(grid) and left < len(grid[top]):
            for cells in grid[top + 1 : bottom + 1]:
                if any(cells):
                    cells[left] = grid[top][left]
    rows = [Row(number, cells) for number, cells in enumerate(grid, 1) if any(cells)]
    if len(rows) > MAX_ROWS:
        raise InputError(TOO_MANY_CELLS)
    return rows


def cell_text(value: object) -> str:
    match value:
        case str():
            return clean(value) if value else ""
        case bool():
            return "TRUE" if value else "FALSE"
        case float() | int():
            return Number(f"{value:.15g}")  # the digits that Excel shows, without binary noise
        case dt.datetime() if value.year > 1904:
            return f"{value:%Y-%m-%d} {cell_text(value.time())}"
        case dt.datetime() | dt.time():
            return _clock(value.hour * 3600 + value.minute * 60 + value.second + value.microsecond / 1e6)
        case dt.timedelta():
            return _clock(value.total_seconds())
    return str(value)


def _clock(seconds: float) -> str:
    minutes, rest = divmod(round(seconds), 60)
    return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{rest:02}" if rest else "")
