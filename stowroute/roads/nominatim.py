"""Addresses to coordinates through a Nominatim server: one request a second, and each address once."""

from __future__ import annotations

import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from typing import Any, NamedTuple
from urllib.parse import urlencode

from stowroute.common.paths import make_private, user_home
from stowroute.roads.client import connected
from stowroute.roads.servers import NOMINATIM_VARIABLE, ServerError, checked, nominatim_url

SECONDS_BETWEEN_REQUESTS = 1.0
TIMEOUT_SECONDS = 10.0
_STREET_RANK, _HOUSE_RANK = 26, 28

# Kept only while the program runs, since the server's map may learn of them.
_not_found: set[tuple[str, str]] = set()
_turn = threading.Lock()  # the rate holds across all visitors
_next_request = 0.0


class Match(NamedTuple):
    longitude: float
    latitude: float
    only: str  # "street" or "town" if the house was not found; else empty


def geocode(address: str) -> Match | None:
    """None if the server knows no such address."""
    server = checked(nominatim_url(), NOMINATIM_VARIABLE)
    key = (server.netloc.rpartition("@")[2] + server.path, " ".join(address.casefold().split()))
    if key in _not_found:
        return None
    # A cache that cannot be read or written only costs time.
    with suppress(sqlite3.Error, OSError), _cache() as db:
        query = "SELECT longitude, latitude, only FROM matches WHERE server = ? AND address = ?"
        if known := db.execute(query, key).fetchone():
            return Match(*known)
    with connected("address server", server, TIMEOUT_SECONDS, _wait_for_turn) as client:
        response = client.get("/search", urlencode({"q": address, "format": "json", "limit": 1}))
    try:
        match = _match(places[0]) if (places := response.json()) != [] else None
    except (AttributeError, LookupError, TypeError, ValueError) as error:
        raise ServerError("The address server gave no usable answer.") from error
    if match is None:
        _not_found.add(key)
        return None
    with suppress(sqlite3.Error, OSError), _cache() as db:
        db.execute("INSERT OR REPLACE INTO matches VALUES (?, ?, ?, ?, ?)", (*key, *match))
    return match


def _match(place: dict[str, Any]) -> Match:
    longitude, latitude = float(place["lon"]), float(place["lat"])
    if not (abs(longitude) <= 180 and abs(latitude) <= 90):
        raise ValueError("not on the globe")
    # Older servers give no rank in this format.
    by_class = {"highway": _STREET_RANK, "boundary": 0, "place": _HOUSE_RANK * (place.get("type") == "house")}
    rank = int(place.get("place_rank", by_class.get(place.get("class", ""), _HOUSE_RANK)))
    return Match(
        longitude, latitude, "" if rank >= _HOUSE_RANK else "street" if rank >= _STREET_RANK else "town"
    )


def _wait_for_turn() -> None:
    global _next_request
    with _turn:
        if (wait := _next_request - time.monotonic()) > 0:
            time.sleep(wait)
        _next_request = time.monotonic() + SECONDS_BETWEEN_REQUESTS


@contextmanager
def _cache() -> Iterator[sqlite3.Connection]:
    make_private(user_home())
    (path := user_home() / "addresses.sqlite").touch(0o600)
    with closing(sqlite3.connect(path)) as db, db:
        db.execute(
            "CREATE TABLE IF NOT EXISTS matches (server TEXT, address TEXT, "
            "longitude REAL, latitude REAL, only TEXT, PRIMARY KEY (server, address))"
        )
        yield db
