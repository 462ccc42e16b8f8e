"""Excel's workbooks before 2007."""

from __future__ import annotations

import io
import struct
from collections import defaultdict
from typing import Any

import xlrd

from stowroute.reading.files import formats
from stowroute.reading.files.canvas import Canvas
from stowroute.reading.files.sheets import UNCALCULATED, clean

_FORMULA, _SHEET, _AUTHOR, _CALCULATED_BY = 0x06, 0x85, 0x5C, 0x1C1  # kinds of record
_NO_RESULTS = (bytes(8), b"\x03\0\0\0\0\0\xff\xff")  # zero, and an empty text


def read_xls(data: bytes, canvas: Canvas) -> None:
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, on_demand=True, logfile=io.StringIO()
    )
    stale = _uncalculated(bytes(book.mem[book.base : book.base + book.stream_len]))
    codes = [
        formats.BUILT_IN.get(style.format_key) or _code(book, style.format_key) for style in book.xf_list
    ]
    epoch = formats.EPOCH_1904 if book.datemode else formats.EPOCH
    for number in range(book.nsheets):
        sheet = book.sheet_by_index(number)
        for row in range(sheet.nrows):
            for column, (kind, value) in enumerate(
                zip(sheet.row_types(row), sheet.row_values(row), strict=True)
            ):
                if kind in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
                    value = formats.shown(value, codes[sheet.cell_xf_index(row, column)], epoch)
                else:
                    value = _text(kind, value)
                canvas.put(row + 1, column + 1, value)
        for row, column in stale[number]:
            canvas.put(row + 1, column + 1, UNCALCULATED)
        for top, bottom, left, _ in sheet.merged_cells:
            canvas.merge_down(top + 1, bottom, left + 1)
        canvas.hidden_rows.update(row + 1 for row, info in sheet.rowinfo_map.items() if info.hidden)
        canvas.finish_sheet(sheet.name, sheet.visibility != 0)
        book.unload_sheet(number)


def _code(book: Any, key: int) -> str:
    return str(book.format_map[key].format_str or "") if key in book.format_map else ""


def _text(kind: int, value: Any) -> str:
    if kind == xlrd.XL_CELL_BOOLEAN:
        return "TRUE" if value else "FALSE"
    return str(xlrd.error_text_from_code.get(value, "#N/A")) if kind == xlrd.XL_CELL_ERROR else clean(value)


def _uncalculated(stream: bytes) -> defaultdict[int, list[tuple[int, int]]]:
    """By worksheet, the formulas, if none has a result and neither Excel nor LibreOffice saved them."""
    found: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)
    starts: dict[int, int] = {}
    at = sheet = 0
    while at + 4 <= len(stream):
        kind, length = struct.unpack_from("<HH", stream, at)
        body, sheet = stream[at + 4 : at + 4 + length], starts.get(at, sheet)
        if kind == _SHEET and body[5] == 0:
            starts[int.from_bytes(body[:4], "little")] = len(starts)
        elif kind == _FORMULA and body[6:14] in _NO_RESULTS:
            found[sheet].append(struct.unpack_from("<HH", body))
        elif kind in (_FORMULA, _CALCULATED_BY) or (kind == _AUTHOR and b"Calc" in body[:8]):
            return defaultdict(list)
        at += 4 + length
    return found
