"""The houses, streets, towns and postcodes of one source, in an SQLite file."""

from __future__ import annotations

import sqlite3
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from stowroute.places.geometry import Area, Point
from stowroute.places.postcodes import as_postcode
from stowroute.places.spelling import StreetKey, house_numbers, short_names, street_key, town_key

FILE_NAME = "places-1.sqlite"  # other keys or tables need another number
_TABLES = """
PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;
CREATE TABLE spots (street, number, x, y, town, postcode);
CREATE TABLE streets (street PRIMARY KEY, stem, type, direction, name) WITHOUT ROWID;
CREATE TABLE towns (town, name, x, y, radius, region, country);
CREATE TABLE postcodes (code, district, x, y, town, country);
CREATE TABLE areas (id INTEGER PRIMARY KEY, town, name, level, west, south, east, north);
CREATE TABLE boundaries (id INTEGER PRIMARY KEY, edges);
"""
_INDEXES = """
CREATE INDEX spots_by_street ON spots (street); CREATE INDEX streets_by_stem ON streets (stem);
CREATE INDEX towns_by_name ON towns (town); CREATE INDEX areas_by_name ON areas (town);
CREATE INDEX postcodes_by_code ON postcodes (code);
CREATE INDEX postcodes_by_district ON postcodes (district);
"""
VILLAGE_KM = 3.0


class Spot(NamedTuple):
    """A house, or with no number a piece of its street."""

    street: str  # its key
    number: str
    x: float
    y: float
    town: str  # as the source names it, if it does
    postcode: str

    @property
    def point(self) -> Point:
        return self.x, self.y


class Town(NamedTuple):
    name: str
    x: float
    y: float
    radius: float  # km, roughly
    region: str  # the keys of its state's name and code, and one of its postcodes
    country: str

    @property
    def point(self) -> Point:
        return self.x, self.y


class PostcodePoint(NamedTuple):
    x: float
    y: float
    town: str
    country: str


class Writer:
    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db

    def add_spot(self, street: str, number: str, point: Point, town: str = "", postcode: str = "") -> None:
        key, code = street_key(street), as_postcode(postcode).code if postcode else ""
        self._db.execute("INSERT OR IGNORE INTO streets VALUES (?, ?, ?, ?, ?)", (key.text, *key, street))
        for each in house_numbers(number) or [""]:
            self._db.execute(
                "INSERT INTO spots VALUES (?, ?, ?, ?, ?, ?)", (key.text, each, *point, town, code)
            )

    def add_town(self, name: str, point: Point, radius: float, region: str = "", country: str = "") -> None:
        rows = ((town_key(each), name, *point, radius, region, country) for each in short_names(name))
        self._db.executemany("INSERT INTO towns VALUES (?, ?, ?, ?, ?, ?, ?)", rows)

    def add_postcode(self, postcode: str, point: Point, town: str = "", country: str = "") -> None:
        row = *as_postcode(postcode)[:2], *point, town, country
        self._db.execute("INSERT INTO postcodes VALUES (?, ?, ?, ?, ?, ?)", row)

    def add_area(self, name: str, level: int, edges: NDArray[np.float32]) -> None:
        points = edges.reshape(-1, 2)
        row = town_key(name), name, level, *points.min(axis=0).tolist(), *points.max(axis=0).tolist()
        number = self._db.execute("INSERT INTO areas VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)", row).lastrowid
        self._db.execute("INSERT INTO boundaries VALUES (?, ?)", (number, edges.tobytes()))

    def finish(self) -> None:
        """A postcode or a town that only houses name lies in their middle."""
        self._db.executescript(_INDEXES)
        grouped = "SELECT {0}, avg(x), avg(y) FROM spots WHERE {0} != '' GROUP BY {0}, round(x), round(y)"
        for code, x, y in self._db.execute(grouped.format("postcode")).fetchall():
            if not self._db.execute("SELECT 1 FROM postcodes WHERE code = ?", (code,)).fetchone():
                self.add_postcode(code, (x, y))
        for name, x, y in self._db.execute(grouped.format("town")).fetchall():
            if not self._db.execute("SELECT 1 FROM towns WHERE town = ?", (town_key(name),)).fetchone():
                self.add_town(name, (x, y), VILLAGE_KM)
        self._db.commit()


@contextmanager
def writing(folder: Path) -> Iterator[Writer]:
    with closing(sqlite3.connect(folder / FILE_NAME)) as db:
        db.executescript(_TABLES)
        yield (writer := Writer(db))
        writer.finish()


class Gazetteer:
    def __init__(self, folder: Path) -> None:
        uri = f"{(folder / FILE_NAME).resolve().as_uri()}?immutable=1"
        self._db, self._lock = sqlite3.connect(uri, uri=True, check_same_thread=False), threading.Lock()
        self._read_areas, self._towns_at = dict[int, Area](), dict[Point, str]()

    def __del__(self) -> None:
        if hasattr(self, "_db"):
            self._db.close()

    def _rows(self, query: str, *values: object) -> list[Any]:
        with self._lock:
            return self._db.execute(query, values).fetchall()

    def spots(self, street: str, box: tuple[float, float, float, float] = (-180, -90, 180, 90)) -> list[Spot]:
        query = "SELECT * FROM spots WHERE street = ? AND x >= ? AND y >= ? AND x <= ? AND y <= ?"
        return list(map(Spot._make, self._rows(query, street, *box)))

    def streets_with_stem(self, stem: str) -> list[StreetKey]:
        return list(
            map(StreetKey._make, self._rows("SELECT stem, type, direction FROM streets WHERE stem = ?", stem))
        )

    def street_name(self, street: str) -> str:
        return str(self._rows("SELECT name FROM streets WHERE street = ?", street)[0][0])

    def towns(self, key: str) -> list[Town]:
        query = "SELECT name, x, y, radius, region, country FROM towns WHERE town = ?"
        return list(map(Town._make, self._rows(query, key)))

    def settlements(self, box: tuple[float, float, float, float]) -> list[Town]:
        """The towns and villages in it, without their parts."""
        query = (
            "SELECT name, x, y, radius, region, country FROM towns WHERE x >= ? AND y >= ? AND x <= ? AND y "
            "<= ?"
        )
        return [town for town in map(Town._make, self._rows(query, *box)) if town.radius >= VILLAGE_KM]

    def postcodes(self, code: str) -> list[PostcodePoint]:
        """Of a district, all that lie in it."""
        query = "SELECT x, y, town, country FROM postcodes WHERE {} = ?"
        rows = self._rows(query.format("code"), code) or self._rows(query.format("district"), code)
        return list(map(PostcodePoint._make, rows))

    def postcode_areas(self, box: tuple[float, float, float, float]) -> set[str]:
        """The first two signs of the postcodes in it."""
        query = (
            "SELECT DISTINCT substr(code, 1, 2) FROM postcodes WHERE x >= ? AND y >= ? AND x <= ? AND y <= ?"
        )
        return {start for (start,) in self._rows(query, *box)}

    def areas(self, key: str) -> list[Area]:
        return self._areas("town = ?", key)

    def town_at(self, point: Point) -> str:
        """The name of the municipality, or else of the nearest town."""
        x, y = round(point[0], 3), round(point[1], 3)
        if (x, y) not in self._towns_at:
            around = self._areas("? BETWEEN west AND east AND ? BETWEEN south AND north AND level <= 8", x, y)
            inside = (area.name for area in sorted(around, key=lambda a: -a.level) if area.holds(point))
            query = "SELECT name FROM towns ORDER BY abs(x - ?) + abs(y - ?) LIMIT 1"
            self._towns_at[x, y] = next(inside, "") or "".join(name for (name,) in self._rows(query, x, y))
        return self._towns_at[x, y]

    def _areas(self, condition: str, *values: object) -> list[Area]:
        return [
            self._area(number) for (number,) in self._rows(f"SELECT id FROM areas WHERE {condition}", *values)
        ]

    def _area(self, number: int) -> Area:
        if number not in self._read_areas:
            query = "SELECT name, level, edges FROM areas JOIN boundaries USING (id) WHERE id = ?"
            name, level, edges = self._rows(query, number)[0]
            self._read_areas[number] = Area(name, level, np.frombuffer(edges, np.float32).reshape(-1, 4))
        return self._read_areas[number]

    @cached_property
    def street_keys(self) -> list[str]:
        return [key for (key,) in self._rows("SELECT street FROM streets")]

    @cached_property
    def town_keys(self) -> list[str]:
        return [key for (key,) in self._rows("SELECT town FROM towns UNION SELECT town FROM areas")]
