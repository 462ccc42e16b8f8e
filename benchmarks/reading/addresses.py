"""Addresses and roads from a map: how exactly and how fast.

    python -m benchmarks.reading.addresses MAP [--day FOLDER --depot ADDRESS --truth CSV]

The 2,000 addresses are the map's own houses, typed with slips. The truth has order, latitude and longitude.
"""

from __future__ import annotations

import argparse
import csv
import os
import random
import re
import sqlite3
import subprocess
import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path

import stowroute
from benchmarks.measuring import Targets
from solver import Site
from stowroute.places.gazetteer import FILE_NAME
from stowroute.places.geometry import Point, kilometres
from stowroute.places.matching import Finder
from stowroute.places.sources import MAP, Source
from stowroute.roads import map_graph
from stowroute.roads.map_roads import MapRoads

_SHORT = {
    "strasse": "str.",
    "straße": "str.",
    " Street": " St",
    " Avenue": " Ave",
    "South ": "S ",
    " Road": " Rd",
}
_OPEN_AGAIN = """
import sys, time, pathlib
from solver import Site
from stowroute.places.matching import Finder
from stowroute.roads import map_graph, map_roads
started = time.monotonic()
source = map_graph.prepare(pathlib.Path(sys.argv[1]), "map", "map")
x, y = Finder([source]).find(sys.argv[2]).candidates[0].point
map_roads.MapRoads(source, 2).matrix([Site(id=name, x=x, y=y) for name in "ab"])
print(time.monotonic() - started)
"""


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("map", type=Path)
    for option in ("--day", "--depot", "--truth"):
        parser.add_argument(option)
    given, targets = parser.parse_args(), Targets()
    with tempfile.TemporaryDirectory() as os.environ["STOWROUTE_HOME"]:
        started = time.monotonic()
        source = map_graph.prepare(given.map, given.map.name, MAP)
        targets.at_most("Preparing, s", time.monotonic() - started, 15)
        houses = _typed_houses(source, 2000)
        again = subprocess.check_output([sys.executable, "-c", _OPEN_AGAIN, given.map, houses[0][0]])
        targets.at_most("Opening it again, s", float(again), 1)
        _look_up(source, houses, targets)
        started = time.monotonic()
        MapRoads(source, 2).matrix([Site(id=str(n), x=x, y=y) for n, (_, (x, y)) in enumerate(houses[:500])])
        targets.at_most("A table of 500 × 500, s", time.monotonic() - started, 10)
        if given.day:
            _place_a_day(given, targets)
    return targets.exit_status


def _typed_houses(source: Source, count: int) -> list[tuple[str, Point]]:
    draw = random.Random(0)
    with closing(sqlite3.connect(source.folder / FILE_NAME)) as db:
        query = (
            "SELECT name, number, x, y, town, postcode FROM spots JOIN streets USING (street) WHERE number "
            "!= ''"
        )
        houses = draw.choices(db.execute(query).fetchall(), k=count)
    typed = []
    for street, number, x, y, town, postcode in houses:
        habit, at = draw.randrange(6), draw.randrange(len(street))
        if habit == 0:
            street = re.sub("|".join(_SHORT), lambda found: _SHORT[found[0]], street)
        elif habit == 1:
            street = street.upper()
        elif habit == 2 and street[at].isalpha():
            street = street[:at] + street[at + 1 :]
        house = f"{number} {street}" if habit == 3 else f"{street} {number}"
        typed.append((f"{house}, {postcode} {town or source.gazetteer.town_at((x, y))}", (x, y)))
    return typed


def _look_up(source: Source, houses: list[tuple[str, Point]], targets: Targets) -> None:
    started, finder = time.monotonic(), Finder([source])
    matches = [finder.find(text) for text, _ in houses]
    targets.at_most(f"{len(houses):,} addresses, s", time.monotonic() - started, 3)
    errors = [(kilometres(m.best.point, at), m) for m, (_, at) in zip(matches, houses, strict=True) if m.best]
    unwarned = [km for km, m in errors if km > 0.5 and not m.remark and m.candidates[0].level == "house"]
    print(f"  Within 50 m: {sum(km <= 0.05 for km, _ in errors) / len(houses):.1%}")
    print(f"  Asked about, or not found: {1 - len(errors) / len(houses):.1%}")
    targets.at_most("  Over 500 m off with no warning", len(unwarned), 0)


def _place_a_day(given: argparse.Namespace, targets: Targets) -> None:
    warnings: list[stowroute.Finding] = []
    files = sorted(Path(given.day).glob("*.csv"))
    day = stowroute.read(*files, map=given.map, depot=given.depot, on_warning=warnings.append)
    rows = csv.DictReader(Path(given.truth).read_text(encoding="utf-8").splitlines())
    truth = {row["order"]: (float(row["longitude"]), float(row["latitude"])) for row in rows}
    errors = {stop.id: kilometres((stop.x, stop.y), truth[stop.order_id]) for stop in day.customers}
    unwarned = [
        name for name, km in errors.items() if km > 0.5 and not any(name in w.message for w in warnings)
    ]
    targets.at_least(
        "The day's stops within 50 m, %", 100 * sum(km <= 0.05 for km in errors.values()) / len(errors), 95
    )
    targets.at_most("  Over 500 m off with no warning", len(unwarned), 0)


if __name__ == "__main__":
    sys.exit(main())
