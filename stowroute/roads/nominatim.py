"""Addresses to coordinates through a Nominatim server: one request a second, and each address once."""

from __future__ import annotations

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from typing import Any, NamedTuple
from urllib.parse import urlencode

from stowroute.common.paths import make_private, user_home
from stowroute.places.geometry import Point, box_around, kilometres
from stowroute.roads.client import Throttle, connected
from stowroute.roads.servers import NOMINATIM_VARIABLE, ServerError, checked, nominatim_url

SECONDS_BETWEEN_REQUESTS = 1.0
TIMEOUT_SECONDS = 10.0
_STREET_RANK, _HOUSE_RANK = 26, 28

_BOX_KM = 150  # from the depot to each side

# Kept only while the program runs, since the server's map may learn of them.
_not_found: set[tuple[str, str]] = set()
_throttle = Throttle()


class Match(NamedTuple):
    longitude: float
    latitude: float
    only: str  # "street" or "town" if the house was not found; else empty
    country: str = ""


def geocode(address: str, country: str = "", depot: Point | None = None) -> Match | None:
    """None if the server knows no such address. It keeps to the country, and prefers the depot's region."""
    server = checked(nominatim_url(), NOMINATIM_VARIABLE)
    region: dict[str, str] = {"countrycodes": country.lower()} if country else {}
    if depot:  # rounded, so that a corrected depot keeps what was found
        region["viewbox"] = ",".join(
            f"{side:.1f}" for side in box_around([(round(depot[0], 1), round(depot[1], 1))], _BOX_KM)
        )
    host, plain = server.netloc.rpartition("@")[2] + server.path, " ".join(address.casefold().split())
    key = host, " | ".join((plain, *region.values()))
    if key in _not_found:
        return None
    if known := _kept(key):
        return known
    # What was found with no region holds if it is in this one.
    if depot and (known := _kept((host, plain))) and kilometres(known[:2], depot) <= _BOX_KM:
        return known
    query = {"q": address, "format": "json", "limit": 1, **region, **({} if depot else {"addressdetails": 1})}
    with connected(
        "address server", server, TIMEOUT_SECONDS, lambda: _throttle.wait(SECONDS_BETWEEN_REQUESTS)
    ) as client:
        response = client.get("/search", urlencode(query))
    try:
        match = _match(places[0]) if (places := response.json()) != [] else None
    except (AttributeError, LookupError, TypeError, ValueError) as error:
        raise ServerError("The address server gave no usable answer.") from error
    if match is None:
        _not_found.add(key)
        return None
    with suppress(sqlite3.Error, OSError), _cache() as db:
        db.execute("INSERT OR REPLACE INTO matches VALUES (?, ?, ?, ?, ?)", (*key, *match[:3]))
        db.execute("INSERT OR REPLACE INTO countries VALUES (?, ?, ?)", (*key, match.country))
    return match


def _kept(key: tuple[str, str]) -> Match | None:
    """A cache that cannot be read or written only costs time."""
    query = (
        "SELECT longitude, latitude, only, coalesce(country, '') FROM matches "
        "LEFT JOIN countries USING (server, address) WHERE server = ? AND address = ?"
    )
    with suppress(sqlite3.Error, OSError), _cache() as db:
        if known := db.execute(query, key).fetchone():
            return Match(*known)
    return None


def _match(place: dict[str, Any]) -> Match:
    longitude, latitude = float(place["lon"]), float(place["lat"])
    if not (abs(longitude) <= 180 and abs(latitude) <= 90):
        raise ValueError("not on the globe")
    # Older servers give no rank in this format.
    by_class = {
        "highway": _STREET_RANK,
        "boundary": 0,
        "place": _HOUSE_RANK if place.get("type") == "house" else 0,
    }
    rank = int(place.get("place_rank", by_class.get(place.get("class", ""), _HOUSE_RANK)))
    only = "" if rank >= _HOUSE_RANK else "street" if rank >= _STREET_RANK else "town"
    return Match(longitude, latitude, only, str(place.get("address", {}).get("country_code", ""))[:2].upper())


@contextmanager
def _cache() -> Iterator[sqlite3.Connection]:
    make_private(user_home())
    (path := user_home() / "addresses.sqlite").touch(0o600)
    with closing(sqlite3.connect(path)) as db, db:
        db.execute(
            "CREATE TABLE IF NOT EXISTS matches (server TEXT, address TEXT, "
            "longitude REAL, latitude REAL, only TEXT, PRIMARY KEY (server, address))"
        )
        db.execute(
            "CREATE TABLE IF NOT EXISTS countries (server, address, country, PRIMARY KEY (server, address))"
        )
        yield db
