"""A demo day's files, saved again in the ways that dispatchers and their programs save them."""

from __future__ import annotations

import csv
import datetime as dt
import io
import re
from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal
from functools import partial
from typing import Any

import xlsxwriter
import xlwt
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import Table, TableCell, TableRow
from odf.text import P

from stowroute.reading import demos
from stowroute.reading.choices import Upload

Rows = list[list[str]]
Day = dict[str, Rows]

_NUMBER = re.compile(r"-?(0|[1-9]\d*)(\.\d+)?")
_TIME = re.compile(r"(\d\d):(\d\d)")
_SYNONYMS = {
    "customer_id": "Customer No.",
    "name": "Customer Name",
    "latitude": "Lat",
    "longitude": "Lng",
    "window_start": "Earliest",
    "window_end": "Latest",
    "service_minutes": "Service time (min)",
    "item_id": "SKU",
    "length_cm": "L",
    "width_cm": "W",
    "height_cm": "H",
    "weight_kg": "Gross Weight",
    "quantity": "Qty",
    "fragile": "Fragile? (Y/N)",
    "vehicle": "Truck type",
    "payload_kg": "Max load [kg]",
}


def clean_day(key: str) -> Day:
    files = zip(demos.TABLES, demos.files(key), strict=True)
    return {name: list(csv.reader(io.StringIO(file.data.decode()))) for name, file in files}


def as_text(rows: Rows, delimiter: str = ",", encoding: str = "utf-8", start: str = "", **form: Any) -> bytes:
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, **form).writerows(rows)
    return (start + text.getvalue()).encode(encoding)


def _typed(cell: str) -> str | float | bool | dt.time:
    """What a spreadsheet makes of a cell as it is typed in."""
    if time := _TIME.fullmatch(cell):
        return dt.time(int(time[1]), int(time[2]))
    return float(cell) if _NUMBER.fullmatch(cell) else {"TRUE": True, "FALSE": False}.get(cell, cell)


def _filled(rows: Rows) -> Iterator[tuple[int, int, Any]]:
    return ((r, c, _typed(cell)) for r, row in enumerate(rows) for c, cell in enumerate(row) if cell)


def as_xlsx(sheets: Mapping[str, Rows]) -> bytes:
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True, "default_date_format": "h:mm"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for row, column, value in _filled(rows):
                sheet.write(row, column, value)
    return data.getvalue()


def as_xls(sheets: Mapping[str, Rows]) -> bytes:
    data, book = io.BytesIO(), xlwt.Workbook()
    clock = xlwt.easyxf(num_format_str="h:mm")
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for row, column, value in _filled(rows):
            sheet.write(row, column, value, *([clock] if isinstance(value, dt.time) else []))
    book.save(data)
    return data.getvalue()


def as_ods(sheets: Mapping[str, Rows]) -> bytes:
    data, book = io.BytesIO(), OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        table = Table(name=name)
        for row in rows:
            table.addElement(line := TableRow())
            for cell in row:
                line.addElement(_ods_cell(cell))
            line.addElement(TableCell(numbercolumnsrepeated=1000))  # as LibreOffice pads its rows
        table.addElement(padding := TableRow(numberrowsrepeated=1_000_000))
        padding.addElement(TableCell(numbercolumnsrepeated=1024))
        book.spreadsheet.addElement(table)
    book.write(data)
    return data.getvalue()


def _ods_cell(text: str) -> Any:
    match value := _typed(text):
        case "":
            return TableCell()
        case bool():
            cell = TableCell(valuetype="boolean", booleanvalue=text.lower())
        case float():
            cell = TableCell(valuetype="float", value=value)
        case dt.time():
            cell = TableCell(valuetype="time", timevalue=f"PT{value:%HH%MM}00S")
        case _:
            cell = TableCell(valuetype="string")
    cell.addElement(P(text=text))
    return cell


def _texts(day: Day, extension: str = "csv", **form: Any) -> list[Upload]:
    return [Upload(f"{n}.{extension}", as_text(rows, **form)) for n, rows in enumerate(day.values())]


FORMATS: dict[str, Callable[[Day], list[Upload]]] = {
    "CSV": _texts,
    "CSV with a BOM": partial(_texts, encoding="utf-8-sig"),
    "quoted CSV, old Mac line ends": partial(_texts, quoting=csv.QUOTE_ALL, lineterminator="\r"),
    "semicolons, Windows-1252": partial(_texts, delimiter=";", encoding="cp1252"),
    "sep= line": partial(_texts, delimiter="|", start="sep=|\r\n"),
    "TSV": partial(_texts, extension="tsv", delimiter="\t"),
    "UTF-16 text": partial(_texts, extension="txt", delimiter="\t", encoding="utf-16"),
    "xlsx files": lambda day: [Upload(f"{name}.xlsx", as_xlsx({"Sheet1": day[name]})) for name in day],
    "xlsx workbook": lambda day: [Upload("day.xlsx", as_xlsx({"Notes": [["Ring ahead."]], **day}))],
    "xls workbook": lambda day: [Upload("day.xls", as_xls(day))],
    "ods workbook": lambda day: [Upload("day.ods", as_ods(day))],
}


def _tables(change: Callable[[Rows], Rows]) -> Callable[[Day], Day]:
    return lambda day: {name: change(rows) for name, rows in day.items()}


def _headers(change: Callable[[str], str]) -> Callable[[Day], Day]:
    return _tables(lambda rows: [list(map(change, rows[0])), *rows[1:]])


def _cells(headers: str, change: Callable[[str], str], renamed: str = r"\g<0>") -> Callable[[Day], Day]:
    """Change the filled cells of the columns whose header matches, and rename what matched."""

    def table(rows: Rows) -> Rows:
        chosen = [bool(re.search(headers, header)) for header in rows[0]]
        body = [[change(c) if c and on else c for c, on in zip(row, chosen, strict=True)] for row in rows[1:]]
        return [[re.sub(headers, renamed, header) for header in rows[0]], *body]

    return _tables(table)


def _both(first: Callable[[Day], Day], second: Callable[[Day], Day]) -> Callable[[Day], Day]:
    return lambda day: second(first(day))


def _scaled(factor: str, form: str = "f", suffix: str = "") -> Callable[[str], str]:
    return lambda cell: f"{(Decimal(cell) * Decimal(factor)).normalize():{form}}{suffix}"


def _grouped(group: str, mark: str) -> Callable[[Day], Day]:
    def write(cell: str) -> str:
        return f"{Decimal(cell):,f}".translate({ord(","): group, ord("."): mark})

    return _both(_cells("_cm$", _scaled("10"), "_mm"), _cells("_mm|_kg|itude|cost", write))


def _twelve_hours(cell: str) -> str:
    hours, minutes = map(int, cell.split(":"))
    return f"{hours % 12 or 12}{f':{minutes} ' if minutes else ''}{'pm' if hours >= 12 else 'am'}"


def _with_totals(rows: Rows) -> Rows:
    columns = list(zip(*rows[1:], strict=True))[1:]
    sums = [str(sum(map(Decimal, cells))) if all(map(_NUMBER.fullmatch, cells)) else "" for cells in columns]
    return [*rows, ["Total", *sums]]


def _with_units_row(rows: Rows) -> Rows:
    parts = [re.fullmatch(r"(.*)_(cm|kg)", header) for header in rows[0]]
    names = [part[1] if part else header for part, header in zip(parts, rows[0], strict=True)]
    return [names, [part[2] if part else "" for part in parts], *rows[1:]]


def _one_size_column(rows: Rows) -> Rows:
    if "length_cm" not in rows[0]:
        return rows
    at = rows[0].index("length_cm")
    sizes = ["Dimensions (cm)", *("x".join(row[at : at + 3]) for row in rows[1:])]
    return [[*row[:at], size, *row[at + 3 :]] for row, size in zip(rows, sizes, strict=True)]


def _flat(day: Day) -> Day:
    header, depot, *customers = day["customers"]
    places = {row[0]: row for row in (header, *customers)}
    lines = [places[row[0]] + row[1:] for row in day["items"]]
    return {"orders": [lines[0], depot, *lines[1:]], "fleet": day["fleet"]}


HABITS: dict[str, Callable[[Day], Day]] = {
    "as it is": lambda day: day,
    "one flat orders sheet": _flat,
    "headers in capitals, with spaces": _headers(lambda header: f" {header.upper().replace('_', ' ')} "),
    "headers in camel case": _headers(lambda header: header.title().replace("_", "")),
    "synonyms": _headers(lambda header: _SYNONYMS.get(header, header)),
    "a title above the header": _tables(
        lambda rows: [["Deliveries, week 12"], ["Printed", "Monday"], [], *rows]
    ),
    "units below the header": _tables(_with_units_row),
    "empty rows and columns": _tables(
        lambda rows: [r for row in rows for r in ([], ["", row[0], "", *row[1:], ""])]
    ),
    "columns in reverse": _tables(lambda rows: [row[::-1] for row in rows]),
    "a totals row": _tables(_with_totals),
    "decimal commas": _cells("_kg|itude|cost", lambda cell: cell.replace(".", ",")),
    "1,250.5": _grouped(",", "."),
    "1.250,5": _both(_grouped(".", ","), _cells("_mm|payload|axle", lambda cell: f"{cell},0")),
    "1 250,5": _grouped("\xa0", ","),
    "12 as 12.0": _cells("_cm|quantity|count|minutes", lambda cell: f"{cell}.0"),
    "TRUE and FALSE": _cells("fragile|stackable", lambda cell: str(cell == "yes").upper()),
    "x and nothing": _cells("fragile|stackable", lambda cell: "x" if cell == "yes" else ""),
    "8:00": _cells("window|shift", lambda cell: cell.removeprefix("0")),
    "8am": _cells("window|shift", _twelve_hours),
    "0800": _cells("window|shift", lambda cell: cell.replace(":", "")),
    "m and g in the header": _both(
        _cells("_cm", _scaled("0.01"), " (m)"), _cells("_kg", _scaled("1000"), " [g]")
    ),
    "mm and t in the cell": _both(
        _cells("_cm", _scaled("10", suffix="mm"), ""), _cells("_kg", _scaled("0.001", suffix=" t"), "")
    ),
    "120x80x100": _tables(_one_size_column),
}
