"""A day with one van, to whose row a test adds cells."""

import csv
import io

from stowroute.reading.choices import Choices, Upload
from stowroute.reading.day import read_day

ORDERS = "Customer,Name,X,Y,Length,Width,Height\nC1,Ash,100,0,60,40,40\nC2,Birch,10,0,60,40,40\n"
ON_THE_GLOBE = "Customer,Lat,Lng,Length,Width,Height\nC1,52.5,-1.9,60,40,40\n"


def fleet_table(cells, shift="7:00-19:00"):
    row = {"Vehicle": "Van", "Count": 1, "Length": 300, "Width": 170, "Height": 170, "Shift": shift, **cells}
    csv.writer(text := io.StringIO()).writerows([row, row.values()])
    return text.getvalue()


def read(cells, orders=ORDERS, *, shift="7:00-19:00", files=None, keywords=None, **choices):
    """With no `cells`, there is no table of trucks."""
    tables = {"orders": orders, **({"fleet": fleet_table(cells, shift)} if cells else {}), **(files or {})}
    uploads = [Upload(f"{name}.csv", text.encode()) for name, text in tables.items()]
    return read_day(uploads, Choices(**{"depot": "0,0", **choices}), strict=True, **(keywords or {}))


def day(*given, **more):
    reading = read(*given, **more)
    assert reading.problem, reading.findings
    return reading.problem


def van(*given, **more):
    return day(*given, **more).fleet[0]


def obstacles(*given, **more):
    reading = read(*given, **more)
    assert reading.problem is None
    return "\n".join(map(str, [*reading.findings.errors, *(q.about for q in reading.findings.questions)]))
