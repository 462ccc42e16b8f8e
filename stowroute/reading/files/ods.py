"""OpenDocument spreadsheets."""

from __future__ import annotations

import datetime as dt
import re
from collections import defaultdict

from stowroute.reading.files import formats
from stowroute.reading.files.archives import Archive, Attributes
from stowroute.reading.files.sheet_builder import SheetBuilder
from stowroute.reading.files.sheets import UNCALCULATED, clean
from stowroute.reading.notation.measures import unit_spelled
from stowroute.reading.notation.numbers import parse_amount

_CELLS = ("table-cell", "covered-table-cell")
_NOT_CONTENT = ("annotation", "frame", "shapes")
_DURATION = re.compile(r"P(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?)?")
_SPACING = {"p": "\n", "line-break": "\n", "s": " ", "tab": " "}
_WIDEST = 16_384


def read_ods(archive: Archive, builder: SheetBuilder) -> None:
    styles = _Styles()
    if "styles.xml" in archive:
        archive.parse("styles.xml", styles.start, styles.end, styles.add_text)
    tables = _Tables(styles, builder)
    archive.parse("content.xml", tables.start, tables.end, tables.add_text)


class _Styles:
    """Which tables are hidden, and each cell style's number format as Excel would write it."""

    def __init__(self) -> None:
        self.hidden_tables: set[str] = set()
        self._codes: defaultdict[str, str] = defaultdict(str)
        self._sources: dict[str, str] = {}  # where a style has its format from
        self._name, self._in_text = "", False

    def code_of(self, style: str) -> str:
        for _ in range(8):
            style = self._sources.get(style, style)
        return self._codes.get(style, "")

    def start(self, tag: str, attributes: Attributes) -> None:
        self._name = name = attributes.get("style:name", self._name)
        self._in_text = tag == "text"
        if source := attributes.get("style:data-style-name") or attributes.get("style:parent-style-name"):
            self._sources[name] = source
        elif tag == "number":
            digits = "0" * min(int(attributes.get("number:min-integer-digits", 1)), 30)
            decimals = ".0" if attributes.get("number:decimal-places", "0") != "0" else ""
            self._codes[name] += digits + decimals + ("," if "number:display-factor" in attributes else "")
        elif tag == "hours":
            self._codes[name] += "h"
        elif attributes.get("table:display") == "false":
            self.hidden_tables.add(name)

    def end(self, tag: str) -> None:
        self._in_text = False

    def add_text(self, text: str) -> None:
        if self._in_text and len(self._codes[self._name]) < 100:
            self._codes[self._name] += "".join(f"\\{letter}" for letter in text[:30])


class _Tables:
    def __init__(self, styles: _Styles, builder: SheetBuilder) -> None:
        self._styles, self._builder = styles, builder
        self._table: Attributes | None = None
        self._cell: Attributes | None = None
        self._pieces: list[str] = []
        self._column_styles: list[str] = []
        self._rows, self._column, self._is_hidden = range(1, 1), 1, False
        self._depth_aside = 0

    def start(self, tag: str, attributes: Attributes) -> None:
        if self._depth_aside or tag in _NOT_CONTENT:
            self._depth_aside += 1
        elif tag in _CELLS:
            self._cell, self._pieces = attributes, []
        elif self._cell is not None:
            self._pieces += _SPACING.get(tag, "")
        elif tag == "table-row":
            first = self._rows.stop
            self._rows, self._column = range(first, first + _count(attributes, "rows-repeated")), 1
            self._is_hidden = attributes.get("table:visibility", "visible") != "visible"
        elif tag == "table-column":
            count = min(_count(attributes, "columns-repeated"), _WIDEST - len(self._column_styles))
            self._column_styles += [attributes.get("table:default-cell-style-name", "")] * count
        elif tag == "table":
            self._table, self._rows, self._column_styles = attributes, range(1, 1), []
        elif self._table is None:
            self._styles.start(tag, attributes)

    def add_text(self, text: str) -> None:
        if self._table is None:
            self._styles.add_text(text)
        elif self._cell is not None and not self._depth_aside:
            self._pieces.append(text)

    def end(self, tag: str) -> None:
        if self._depth_aside:
            self._depth_aside -= 1
        elif tag in _CELLS and self._cell is not None:
            self._place(self._cell)
            self._cell = None
        elif tag == "table" and self._table is not None:
            is_hidden = self._table.get("table:style-name") in self._styles.hidden_tables
            self._builder.finish_sheet(self._table.get("table:name", ""), is_hidden)
            self._table = None
        else:
            self._styles.end(tag)

    def _place(self, cell: Attributes) -> None:
        columns = range(self._column, self._column + _count(cell, "columns-repeated"))
        if text := self._value(cell):
            self._builder.reach(self._rows[-1], columns[-1])
            for row in self._rows:
                for column in columns:
                    self._builder.put(row, column, text)
            self._builder.hidden_rows.update(self._rows if self._is_hidden else ())
            self._builder.merge_down(
                self._rows[0], self._rows[0] + _count(cell, "rows-spanned") - 1, columns[0]
            )
        self._column = columns.stop

    def _value(self, cell: Attributes) -> str:
        text, kind = clean("".join(self._pieces)), cell.get("office:value-type")
        if "table:formula" in cell and kind is None and not self._pieces:
            return UNCALCULATED
        if cell.get("calcext:value-type") == "error" or re.fullmatch(r"#[A-Z/0]+[!?]?|Err:\d+", text):
            return text or "#N/A"
        by_column = self._column_styles[self._column - 1 : self._column] or [""]
        code = self._styles.code_of(cell.get("table:style-name", by_column[0]))
        match kind:
            case "float" if _is_masked(text, cell.get("office:value", "")):
                return text
            case "percentage" if "office:value" in cell:
                return formats.shown(float(cell["office:value"]), "0%")
            case "float" | "currency" if "office:value" in cell:
                return formats.shown(float(cell["office:value"]), code or _format_shown_by(text))
            case "date":
                written = cell["office:date-value"]
                has_time = "T" in written or ":" in text or bool(re.search(r"(?<!\\)h", code))
                return formats.format_datetime(
                    dt.datetime.fromisoformat(written).replace(tzinfo=None), has_time
                )
            case "time" if parts := _DURATION.fullmatch(cell["office:time-value"]):
                seconds = sum(
                    float(n or 0) * s for n, s in zip(parts.groups(), (86400, 3600, 60, 1), strict=True)
                )
                return formats.shown(seconds / 86400, formats.TIME)
            case "boolean":
                return cell["office:boolean-value"].upper()
        if "table:formula" in cell and kind not in ("string", None) and not text:
            return UNCALCULATED
        return clean(cell.get("office:string-value", "")) or text


def _count(attributes: Attributes, what: str) -> int:
    return max(1, int(attributes.get(f"table:number-{what}", 1)))


def _is_masked(text: str, value: str) -> bool:
    """Is a whole number shown in groups that no amount has, as a phone number or a postcode is?"""
    is_grouped = re.fullmatch(r"[(+]?\d+(?:[ .)-]+\d+)+", text) and not parse_amount(text)
    return bool(is_grouped) and re.sub(r"\D", "", text).lstrip("0") == value


def _format_shown_by(text: str) -> str:
    if text.isdecimal():
        return "0" * len(text)
    unit = text.lstrip("0123456789.,+- ")
    return f'0"{unit}"' if unit_spelled(unit) else ""
