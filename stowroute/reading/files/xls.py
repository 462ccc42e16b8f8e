"""Excel's workbooks before 2007."""

from __future__ import annotations

import io
import struct
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import xlrd
from xlrd import compdoc

from stowroute.reading.files import formats
from stowroute.reading.files.sheet_builder import SheetBuilder
from stowroute.reading.files.sheets import UNCALCULATED, clean

_FORMULA, _SHEET, _AUTHOR, _CALCULATED_BY = 0x06, 0x85, 0x5C, 0x1C1  # kinds of record
_TEXTS, _CONTINUED = 0xFC, 0x3C
_NO_RESULTS = (bytes(8), b"\x03\0\0\0\0\0\xff\xff")  # zero, and an empty text


def read_xls(data: bytes, builder: SheetBuilder) -> None:
    stream = _with_texts_counted(_stream_of(data))
    book = xlrd.open_workbook(
        file_contents=stream, formatting_info=True, ragged_rows=True, on_demand=True, logfile=io.StringIO()
    )
    stale = _uncalculated(stream)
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
                builder.put(row + 1, column + 1, value)
        for row, column in stale[number]:
            builder.put(row + 1, column + 1, UNCALCULATED)
        for top, bottom, left, _ in sheet.merged_cells:
            builder.merge_down(top + 1, bottom, left + 1)
        builder.hidden_rows.update(row + 1 for row, info in sheet.rowinfo_map.items() if info.hidden)
        builder.finish_sheet(sheet.name, sheet.visibility != 0)
        book.unload_sheet(number)


def _stream_of(data: bytes) -> bytes:
    """The workbook's records, out of their container."""
    if not data.startswith(compdoc.SIGNATURE):
        return data
    container = compdoc.CompDoc(data, logfile=io.StringIO())
    for name in ("Workbook", "Book"):
        memory, start, length = container.locate_named_stream(name)
        if memory:
            return bytes(memory[start : start + length])
    return data


def _records(stream: bytes) -> Iterator[tuple[int, int, bytes]]:
    """The position, kind and body of each."""
    at = 0
    while at + 4 <= len(stream):
        kind, length = struct.unpack_from("<HH", stream, at)
        yield at, kind, stream[at + 4 : at + 4 + length]
        at += 4 + length


def _with_texts_counted(stream: bytes) -> bytes:
    """Some writers miscount the shared texts. Spreadsheets read on to the end, and xlrd does not."""
    start, parts = 0, list[bytes]()
    for at, kind, body in _records(stream):
        if kind == _TEXTS and not parts:
            start, parts = at + 8, [body[8:]]
        elif parts and kind == _CONTINUED:
            parts.append(body)
        elif parts:
            return stream[:start] + struct.pack("<I", _count_texts(parts)) + stream[start + 4 :]
    return stream


def _count_texts(parts: list[bytes]) -> int:
    """A text may run on into the next record, which then first says how wide its letters are."""
    count = letters = others = 0  # letters and other bytes that are still to come of the last text
    for part in parts:
        at, flags = (1, part[0]) if letters and part else (0, 0)
        while at < len(part):
            if letters:
                width = 1 + (flags & 1)
                taken = min(letters, -(-(len(part) - at) // width))
                at, letters = at + taken * width, letters - taken
            elif others:
                taken = min(others, len(part) - at)
                at, others = at + taken, others - taken
            elif at + 3 > len(part):
                break
            else:
                letters, flags = struct.unpack_from("<HB", part, at)
                at, count = at + 3, count + 1
                for flag, size, worth in ((8, 2, 4), (4, 4, 1)):  # runs of formatting, and phonetic guides
                    if flags & flag:
                        at, others = (
                            at + size,
                            others + worth * int.from_bytes(part[at : at + size], "little"),
                        )
    return count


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
    sheet = 0
    for at, kind, body in _records(stream):
        sheet = starts.get(at, sheet)
        if kind == _SHEET and body[5] == 0:
            starts[int.from_bytes(body[:4], "little")] = len(starts)
        elif kind == _FORMULA and body[6:14] in _NO_RESULTS:
            found[sheet].append(struct.unpack_from("<HH", body))
        elif kind in (_FORMULA, _CALCULATED_BY) or (kind == _AUTHOR and b"Calc" in body[:8]):
            return defaultdict(list)
    return found
