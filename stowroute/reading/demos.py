"""The demo days in `data/`, and the blank templates."""

from __future__ import annotations

from dataclasses import dataclass, replace

from solver import Problem
from stowroute.common.paths import DATA_DIR
from stowroute.reading.choices import Choices, Kind, Upload
from stowroute.reading.day import read_day
from stowroute.reading.tables.fields.showing import template

TABLES = ("customers", "items", "fleet")
# A road server holds the map of its owner's region, which is seldom a demo's.
_CHOICES = Choices(use_road_server=False)


@dataclass(frozen=True)
class Demo:
    title: str
    description: str
    choices: Choices


DEMOS = {
    "appliances": Demo(
        "Appliances and furniture",
        "Fridges, sofas and flat-packs for 40 sample stops around Birmingham, on box trucks and vans.",
        replace(_CHOICES, currency="£"),
    ),
    "wholesale": Demo(
        "Pallets and cartons",
        "Groceries for 24 sample stops around Columbus, Ohio: inches and pounds, delivery windows, "
        "three types of truck.",
        replace(_CHOICES, currency="$"),
    ),
    "depots": Demo(
        "Two depots",
        "Vans from two depots that reload and take a break, for 30 sample stops. Some need a tail lift.",
        replace(_CHOICES, currency="£"),
    ),
    "small": Demo(
        "Small day on a grid",
        "Office furniture for eight stops with plain x, y coordinates.",
        replace(_CHOICES, stop_minutes=0.0),
    ),
}
DEFAULT = "appliances"


def files(folder: str) -> tuple[Upload, ...]:
    """The three tables of a demo day, or of "templates"."""
    if folder == "templates":
        return tuple(Upload(f"{table}.csv", f"{template(Kind(table))}\n".encode()) for table in TABLES)
    return tuple(
        Upload(f"{table}.csv", (DATA_DIR / folder / f"{table}.csv").read_bytes()) for table in TABLES
    )


def load(key: str = DEFAULT) -> Problem:
    reading = read_day(files(key), DEMOS[key].choices, name=DEMOS[key].title)
    if reading.problem is None:
        raise RuntimeError(f"The demo day {key} is damaged: {reading.findings}")
    return reading.problem
