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
    tables: tuple[str, ...] = TABLES


DEMOS = {
    "appliances": Demo(
        "Appliances and furniture",
        "Fridges, sofas and flat-packs for 40 sample stops around Birmingham, on box trucks and vans.",
        replace(_CHOICES, currency="£"),
    ),
    "wholesale": Demo(
        "Pallets and cages",
        "Food and drink for 20 sample stops around Nottingham, picked onto pallets and roll cages. Chilled "
        "goods ride behind a movable wall, and kegs go loose.",
        replace(_CHOICES, currency="£"),
        ("stops", "orders", "products", "fleet"),
    ),
    "depots": Demo(
        "Two depots",
        "Vans from two depots that reload and take a break, for 30 sample stops. Some need a tail lift.",
        replace(_CHOICES, currency="£"),
    ),
    "addresses": Demo(
        "From addresses",
        "A shop's export for 24 made-up addresses around Leeds, with no coordinates. Its own table of places "
        "finds them.",
        replace(_CHOICES, currency="£"),
        ("orders", "places", "fleet"),
    ),
    "no-sizes": Demo(
        "Without sizes",
        "Catering supplies for 28 sample stops around Bristol. Only each article's volume and weight are "
        "known, and what each van takes.",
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
    """The tables of a demo day, or of "templates"."""
    if folder == "templates":
        return tuple(map(_blank, TABLES))
    names = (f"{table}.csv" for table in DEMOS[folder].tables)
    return tuple(Upload(name, (DATA_DIR / folder / name).read_bytes()) for name in names)


def downloads(folder: str) -> tuple[Upload, ...]:
    """The same, with the templates that few days need."""
    return (
        (*files(folder), _blank(Kind.TRAFFIC), _blank(Kind.UNITS)) if folder == "templates" else files(folder)
    )


def _blank(table: str) -> Upload:
    return Upload(f"{table}.csv", f"{template(Kind(table))}\n".encode())


def load(key: str = DEFAULT) -> Problem:
    reading = read_day(files(key), DEMOS[key].choices, name=DEMOS[key].title)
    if reading.problem is None:
        raise RuntimeError(f"The demo day {key} is damaged: {reading.findings}")
    return reading.problem
