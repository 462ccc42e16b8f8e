"""One sheet of orders, written briefly, and the same in the other forms that people save."""

import csv
import io
import re

from benchmarks.inputs.file_forms import as_text, as_xlsx
from stowroute.reading.choices import Choices, Upload
from stowroute.reading.day import read_day
from stowroute.reading.purposes import FOR_LOADING, FOR_ROUTES

BOX = "60,60,85,70"


def sheet(headers, *cells):
    """A stop with one box for each of the cells, which stand under the headers."""
    rows = [f"{100 + n},Shop {n},{n},1,{BOX},{own}" for n, own in enumerate(cells, 1)]
    return "\n".join([f"Order,Customer,X,Y,L,W,H,Weight,{headers}", *rows])


def read(
    orders=None, *, routed=True, strict=True, setup=None, fleet=None, products=None, customers=None, **choices
):
    """Strictly, so that a day with a problem has no serious doubt either."""
    files = {"orders": orders, "fleet": fleet, "products": products, "customers": customers}
    uploads = [Upload(f"{name}.csv", text.encode()) for name, text in files.items() if text]
    choices = Choices(**{"depot": "0,0" if routed else None, **choices})
    return read_day(
        uploads, choices, purpose=FOR_ROUTES if routed else FOR_LOADING, strict=strict, setup=setup
    )


def day(*files, **more):
    reading = read(*files, **more)
    assert reading.problem, reading.findings
    return reading.problem


def names(*files, **more):
    return [customer.label for customer in day(*files, **more).customers]


def boxes(table, **more):
    return [item for customer in day(table, routed=False, **more).customers for item in customer.items]


def question(*files, **more):
    (asked,) = read(*files, **more).findings.questions
    return asked


def _rows(text):
    return list(csv.reader(io.StringIO(text)))


def _cells(text, change):
    return [[change(cell) for cell in row] for row in _rows(text)]


def _dates(spelling):
    return lambda text: as_text(_cells(text, lambda cell: re.sub(r"2026-12-(\d\d)", spelling, cell)))


FORMS = {
    "semicolons": lambda text: as_text(
        _cells(text, lambda cell: re.sub(r"^(-?\d+)\.(\d+)$", r"\1,\2", cell)), ";"
    ),
    "tabs": lambda text: as_text(_rows(text), "\t"),
    "capitals": lambda text: text.upper().encode(),
    "small letters": lambda text: text.lower().encode(),
    "dots in dates": _dates(r"\1.12.2026"),
    "american dates": _dates(r"12/\1/2026"),
    "months by name": _dates(r"\1 Dec 2026"),
    "months between hyphens": _dates(r"\1-Dec-2026"),
    "workbook": lambda text: as_xlsx({"Sheet1": _rows(text)}),
}
