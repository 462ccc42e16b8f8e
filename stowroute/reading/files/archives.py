"""Refuse a zipped workbook that would fill the memory, before the spreadsheet library opens it.

A few kilobytes can unpack to gigabytes, place one cell in the far corner of a sheet that is then
laid out in full, or repeat a long text a million times.
"""

from __future__ import annotations

import io
import re
import zipfile
from collections import Counter
from xml.parsers import expat

from stowroute.common.errors import InputError
from stowroute.reading.limits import MAX_BYTES, MAX_CELLS, TOO_LARGE, TOO_MANY_CELLS

_REFERENCE = re.compile(r"([A-Za-z]+)(\d+)")


def vetted(data: bytes) -> bytes:
    """The workbook packed anew from what was measured, since an archive can lie about its sizes."""
    copy = io.BytesIO()
    extent = _Extent()
    with zipfile.ZipFile(io.BytesIO(data)) as archive, zipfile.ZipFile(copy, "w") as packed:
        parts = {part.filename: part for part in archive.infolist()}
        if sum(part.file_size for part in parts.values()) > MAX_BYTES:
            raise InputError(TOO_LARGE)
        for name, part in parts.items():
            if name.endswith("workbook.bin"):
                raise InputError("Binary workbooks (xlsb) are not read. Save it as xlsx.")
            with archive.open(part) as stream:
                content = stream.read(part.file_size)
            if re.search(rb"<(\w+:)?(sheetData|sst|spreadsheet)\b", content):
                extent.measure(content)
                # The library reads an error such as #N/A as an empty cell; as text it gets named.
                content = re.sub(rb' t="e"(?=[^<>]*>)', b' t="str"', content)
            packed.writestr(name, content)
    extent.check_shared_texts()
    return copy.getvalue()


class _Extent:
    """Follows the cells of xlsx and ods sheets, and raises once they cover too much."""

    def __init__(self) -> None:
        self.earlier_cells = self.height = self.width = self.row = self.column = 0
        self.rows_at_once = self.columns_at_once = 1
        self.letters = 0
        self.shared_lengths: list[int] = []
        self.shared_uses: Counter[str] = Counter()
        self.in_shared_list = self.cell_is_shared = False

    def measure(self, xml: bytes) -> None:
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler = self._element
        parser.CharacterDataHandler = self._text
        parser.EntityDeclHandler = self._entity
        self.in_shared_list = self.cell_is_shared = False
        parser.Parse(xml, True)

    def check_shared_texts(self) -> None:
        uses = self.shared_uses
        self._add_letters(sum(size * uses[str(index)] for index, size in enumerate(self.shared_lengths)))

    def _element(self, tag: str, attributes: dict[str, str]) -> None:
        match tag.rpartition(":")[2]:
            case "c":
                self.column += 1
                self.cell_is_shared = attributes.get("t") == "s"
                if place := _REFERENCE.fullmatch(attributes.get("r", "")):
                    self.row, self.column = int(place[2]), _column_number(place[1])
            case "v" | "is":
                self._filled()
            case "row":
                self.row, self.column = int(attributes.get("r", self.row + 1)), 0
            case "si":
                self.in_shared_list = True
                self.shared_lengths.append(0)
            case "table-cell" | "covered-table-cell":
                self.columns_at_once = abs(int(attributes.get("table:number-columns-repeated", 1)))
                self.column += self.columns_at_once
                if any(name.startswith("office:") for name in attributes):
                    self._filled()
                    self._text(attributes.get("office:string-value", ""))
            case "table-row":
                self.rows_at_once = abs(int(attributes.get("table:number-rows-repeated", 1)))
                self.row, self.column = self.row + self.rows_at_once, 0
            case "s":
                self._add_letters(abs(int(attributes.get("text:c", 1))))
            case "sheetData" | "table":
                self.earlier_cells += self.height * self.width
                self.height = self.width = self.row = 0

    def _filled(self) -> None:
        if self.row > self.height or self.column > self.width:
            self.height, self.width = max(self.height, self.row), max(self.width, self.column)
            if self.earlier_cells + self.height * self.width > MAX_CELLS:
                raise InputError(TOO_MANY_CELLS)

    def _text(self, text: str) -> None:
        if self.in_shared_list:
            self.shared_lengths[-1] += len(text)
        elif self.cell_is_shared:
            self.shared_uses[text.strip().lstrip("0") or "0"] += 1
        else:
            self._add_letters(len(text))

    def _add_letters(self, count: int) -> None:
        self.letters += count * self.rows_at_once * self.columns_at_once
        if self.letters > MAX_BYTES:
            raise InputError(TOO_LARGE)

    def _entity(self, *_: object) -> None:
        raise ValueError("no spreadsheet program declares entities")


def _column_number(letters: str) -> int:
    number = 0
    for letter in letters[:8].upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number
