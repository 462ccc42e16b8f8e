"""A day of two stops, to which a test adds its traffic."""

from stowroute.reading.choices import Choices, Upload
from stowroute.reading.day import read_day

MONDAY, FRIDAY, SATURDAY = "2027-01-04", "2027-01-08", "2027-01-09"
STOPS = "Customer,X,Y,Service minutes,L,W,H,Weight\nA,60,0,10,60,40,40,10\nB,0,5,10,60,40,40,10"
VAN = "Vehicle,Count,Length,Width,Height,Shift start,Shift end\nVan,1,300,170,170,06:30,18:00"
RUSH = "From,To,Factor\n07:00,09:00,2"


def with_columns(table, *lines):
    return "\n".join(f"{row},{more}" for row, more in zip(table.splitlines(), lines, strict=True))


def read(table=None, orders=STOPS, fleet=VAN, *, files=(), setup=None, **choices):
    """The table of traffic has a name that gives nothing away."""
    texts = {"orders.csv": orders, "fleet.csv": fleet, "export.csv": table, **dict(files)}
    uploads = [Upload(name, t.encode() if isinstance(t, str) else t) for name, t in texts.items() if t]
    return read_day(uploads, Choices(**{"depot": "0,0", **choices}), setup=setup, strict=True)


def day(*tables, **more):
    reading = read(*tables, **more)
    assert reading.problem, reading.findings
    return reading.problem


def periods(*tables, **more):
    """In hours, and with the area if there is one."""
    traffic = day(*tables, **more).travel.traffic
    return sorted((p.start / 60, p.end / 60, p.factor, *filter(None, [p.area])) for p in traffic)


def warnings(*tables, **more):
    reading = read(*tables, **more)
    assert reading.problem, reading.findings
    return "\n".join(map(str, reading.findings.warnings))


def error(*tables, **more):
    (found,) = read(*tables, **more).findings.errors
    return found
