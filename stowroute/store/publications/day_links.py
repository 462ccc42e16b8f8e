"""Secret links to whatever plan is published for a day: to all of it, or to one truck."""

from __future__ import annotations

import secrets
from collections.abc import Iterable
from typing import NamedTuple

from stowroute.store.database import transaction
from stowroute.store.publications.trucks import TruckId
from stowroute.store.scenarios import Store, decoded, encoded


class DayLink(NamedTuple):
    secret: str
    day: str
    truck: TruckId | None  # None for the whole plan


def create(store: Store, day: str, trucks: Iterable[TruckId | None]) -> None:
    """A truck that has a link keeps it."""
    rows = [(secrets.token_urlsafe(24), day, encoded(truck) if truck else "") for truck in trucks]
    with transaction(store.path, writing=True) as database:
        database.executemany("INSERT OR IGNORE INTO day_links VALUES (?, ?, ?)", rows)


def revoke(store: Store, secret: str) -> None:
    with transaction(store.path, writing=True) as database:
        database.execute("DELETE FROM day_links WHERE secret = ?", (secret,))


def of_day(store: Store, day: str) -> list[DayLink]:
    """The oldest first."""
    return _select(store, "day = ? ORDER BY rowid", day)


def find(store: Store, secret: str) -> DayLink | None:
    return next(iter(_select(store, "secret = ?", secret)), None)


def _select(store: Store, clause: str, value: str) -> list[DayLink]:
    with transaction(store.path) as database:
        rows = database.execute(f"SELECT * FROM day_links WHERE {clause}", (value,)).fetchall()
    return [DayLink(secret, day, decoded(TruckId, truck) if truck else None) for secret, day, truck in rows]
