"""Addresses to coordinates through a Nominatim server: one request a second, and each address once."""

from __future__ import annotations

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from functools import cache
from typing import Any

from geopy.adapters import URLLibAdapter
from geopy.exc import GeocoderRateLimited, GeocoderTimedOut, GeopyError
from geopy.extra.rate_limiter import RateLimiter
from geopy.geocoders import Nominatim

from stowroute.common.paths import user_home
from stowroute.roads.servers import NOMINATIM_VARIABLE, USER_AGENT, ServerError, checked, nominatim_url

SECONDS_BETWEEN_REQUESTS = 1.0
TIMEOUT_SECONDS = 10.0

# Kept only while the program runs, since the server's map may learn of them.
_not_found: set[tuple[str, str]] = set()


def geocode(address: str) -> tuple[float, float] | None:
    """(longitude, latitude), or None if the server knows no such address."""
    parts = checked(nominatim_url(), NOMINATIM_VARIABLE)
    key = (parts.netloc + parts.path, " ".join(address.casefold().split()))
    if key in _not_found:
        return None
    # A cache that cannot be read or written only costs time.
    with suppress(sqlite3.Error, OSError), _cache() as db:
        query = "SELECT longitude, latitude FROM found WHERE server = ? AND address = ?"
        if known := db.execute(query, key).fetchone():
            return known[0], known[1]
    try:
        place = _searcher(parts.scheme, key[0])(address)
    except GeocoderTimedOut as error:
        raise ServerError(f"The address server did not answer within {TIMEOUT_SECONDS:g} seconds.") from error
    except GeocoderRateLimited as error:
        raise ServerError("The address server has had too many requests.") from error
    except (GeopyError, AttributeError, LookupError, TypeError, ValueError) as error:
        raise ServerError("The address server cannot be reached, or gave no usable answer.") from error
    if place is None:
        _not_found.add(key)
        return None
    point = float(place.longitude), float(place.latitude)
    with suppress(sqlite3.Error, OSError), _cache() as db:
        db.execute("INSERT OR REPLACE INTO found VALUES (?, ?, ?, ?)", (*key, *point))
    return point


@cache
def _searcher(scheme: str, domain: str) -> Any:
    """One for each server, so that the rate holds across all visitors."""
    # The default adapter repeats a failed request at once, behind the limiter's back.
    geocoder = Nominatim(
        scheme=scheme,
        domain=domain,
        user_agent=USER_AGENT,
        timeout=TIMEOUT_SECONDS,
        adapter_factory=URLLibAdapter,
    )
    return RateLimiter(
        geocoder.geocode, min_delay_seconds=SECONDS_BETWEEN_REQUESTS, max_retries=0, swallow_exceptions=False
    )


@contextmanager
def _cache() -> Iterator[sqlite3.Connection]:
    user_home().mkdir(parents=True, exist_ok=True)
    with closing(sqlite3.connect(user_home() / "addresses.sqlite")) as db, db:
        db.execute(
            "CREATE TABLE IF NOT EXISTS found "
            "(server TEXT, address TEXT, longitude REAL, latitude REAL, PRIMARY KEY (server, address))"
        )
        yield db
