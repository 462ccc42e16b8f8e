"""Excel's workbooks since 2007."""

from __future__ import annotations

import datetime as dt
import posixpath
import re
from dataclasses import dataclass, field
from functools import lru_cache

from stowroute.reading.files import formats
from stowroute.reading.files.archives import Archive, Attributes
from stowroute.reading.files.sheet_builder import SheetBuilder
from stowroute.reading.files.sheets import UNCALCULATED, clean

_TRUE = ("1", "true")
_DIGITS = "0123456789"


@dataclass
class _Book:
    texts: list[str] = field(default_factory=list)
    codes: list[str] = field(default_factory=list)  # the number format of each style
    epoch: dt.datetime = formats.EPOCH
    is_stale: bool = False  # its writer left the calculating to whoever opens it


def read_xlsx(archive: Archive, builder: SheetBuilder) -> None:
    main = (
        _linked(archive, "", "officeDocument").popitem()[1] if "_rels/.rels" in archive else "xl/workbook.xml"
    )
    book, elements, parts = _Book(), archive.elements(main), _linked(archive, main, "worksheet")
    if not elements:
        raise ValueError("it has no workbook")
    for part in _linked(archive, main, "sharedStrings").values():
        if part in archive:
            book.texts = _SharedTexts(archive, part).found
    for part in _linked(archive, main, "styles").values():
        book.codes = _number_formats(archive.elements(part))
    if any(attributes.get("date1904") in _TRUE for _, attributes in elements):
        book.epoch = formats.EPOCH_1904
    book.is_stale = any(attributes.get("fullCalcOnLoad") in _TRUE for _, attributes in elements)
    for tag, attributes in elements:
        link = next((value for name, value in attributes.items() if name.endswith(":id")), "")
        if tag == "sheet" and link in parts:
            _Cells(book, builder).read(archive, parts[link])
            builder.finish_sheet(attributes["name"], attributes.get("state", "visible") != "visible")


def _linked(archive: Archive, part: str, kind: str) -> dict[str, str]:
    folder, name = posixpath.split(part)
    return {
        link["Id"]: posixpath.normpath(posixpath.join("/", folder, link["Target"]))[1:]
        for _, link in archive.elements(posixpath.join(folder, "_rels", f"{name}.rels"))
        if link.get("Type", "").endswith(f"/{kind}")
    }


def _number_formats(elements: list[tuple[str, Attributes]]) -> list[str]:
    known, codes, section = dict(formats.BUILT_IN), [], ""
    for tag, attributes in elements:
        if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
            section = tag
        elif (section, tag) == ("numFmts", "numFmt"):
            known[int(attributes["numFmtId"])] = attributes["formatCode"]
        elif (section, tag) == ("cellXfs", "xf"):
            codes.append(known.get(int(attributes.get("numFmtId") or 0), ""))
    return codes


class _Texts:
    """Gathers what stands in <t>, but not a guide to its pronunciation."""

    def __init__(self) -> None:
        self._heard: list[str] = []  # since the last <t> or <v> began
        self._written = ""
        self._in_guide = False

    def _start(self, tag: str, attributes: Attributes) -> None:
        self._heard.clear()
        self._in_guide |= tag == "rPh"

    def _end(self, tag: str) -> None:
        if tag == "t" and not self._in_guide:
            self._written += "".join(self._heard)
        self._in_guide &= tag != "rPh"


class _SharedTexts(_Texts):
    def __init__(self, archive: Archive, part: str) -> None:
        super().__init__()
        self.found: list[str] = []
        archive.parse(part, self._start, self._end, self._heard.append)

    def _end(self, tag: str) -> None:
        if tag == "si":
            self.found.append(_unescaped(self._written))
            self._written = ""
        else:
            super()._end(tag)


class _Cells(_Texts):
    """Its handlers run millions of times, so the usual tags come first and call little."""

    def __init__(self, book: _Book, builder: SheetBuilder) -> None:
        super().__init__()
        self._book, self._builder = book, builder
        self._row = self._column = 0
        self._cell: Attributes = {}
        self._stored = ""  # in <v>
        self._is_formula = self._has_results = False
        self._zeros: list[tuple[int, int]] = []
        self._text_of = lru_cache(maxsize=10_000)(self._value)

    def read(self, archive: Archive, part: str) -> None:
        archive.parse(part, self._start, self._end, self._heard.append)
        if self._book.is_stale and not self._has_results:  # such a writer puts 0 for every result
            for row, column in self._zeros:
                self._builder.put(row, column, UNCALCULATED)

    def _start(self, tag: str, attributes: Attributes) -> None:
        if tag == "v":
            self._heard.clear()
        elif tag == "c":
            self._cell, self._is_formula, self._written, self._stored = attributes, False, "", ""
            place = attributes.get("r")
            self._row, self._column = _position(place) if place else (self._row, self._column + 1)
        elif tag == "f":
            self._is_formula = True
        elif tag == "row":
            self._row, self._column = int(attributes.get("r") or self._row + 1), 0
            if attributes.get("hidden") in _TRUE:
                self._builder.hidden_rows.add(self._row)
        elif tag == "mergeCell":
            first, _, last = attributes["ref"].partition(":")
            (top, column), (bottom, _) = _position(first), _position(last or first)
            self._builder.merge_down(top, bottom, column)
        else:
            super()._start(tag, attributes)

    def _end(self, tag: str) -> None:
        if tag == "v":
            self._stored = "".join(self._heard)
        elif tag == "c":
            written, kind = self._stored.strip(), self._cell.get("t") or "n"
            if self._written and (kind == "inlineStr" or not written):  # some writers give both <is> and <v>
                written, kind = self._written.strip(), "inlineStr"
            if not written:
                text = ""
            elif kind == "s":
                text = self._book.texts[int(written)]
            else:
                text = self._text_of(written, kind, self._cell.get("s") or "0")
            if self._is_formula:
                text = self._result(written, kind, text)
            self._builder.put(self._row, self._column, text)
        else:
            super()._end(tag)

    def _result(self, written: str, kind: str, text: str) -> str:
        if not written and kind != "str":
            return UNCALCULATED
        if written in ("0", ""):
            self._zeros.append((self._row, self._column))
        else:
            self._has_results = True
        return text

    def _value(self, written: str, kind: str, style: str) -> str:
        book = self._book
        match kind:
            case "n":
                code = book.codes[int(style)] if int(style) < len(book.codes) else ""
                return formats.shown(float(written), code, book.epoch)
            case "b":
                return "TRUE" if written in _TRUE else "FALSE"
            case "d" if "-" in written[:5]:
                return formats.format_datetime(
                    dt.datetime.fromisoformat(written).replace(tzinfo=None), "T" in written
                )
        return _unescaped(written)  # an error such as #N/A too: as text it gets named


def _unescaped(text: str) -> str:
    if "_x" in text:
        text = re.sub("_x((?![Dd][89A-Fa-f])[0-9A-Fa-f]{4})_", lambda code: chr(int(code[1], 16)), text)
    return clean(text)


def _position(reference: str) -> tuple[int, int]:
    letters = reference.rstrip(_DIGITS)
    return int(reference[len(letters) :]), _column_number(letters)


@lru_cache(maxsize=1000)
def _column_number(letters: str) -> int:
    number = 0
    for letter in letters.strip("$")[:8].upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number
