"""What drivers and planners have said of a day's stops."""

from __future__ import annotations

import sqlite3
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

from stowroute.store.database import transaction
from stowroute.store.publications.trucks import TruckId
from stowroute.store.scenarios import Store, decoded, encoded

DELIVERED, FAILED, TAKEN_BACK = "delivered", "failed", ""


@dataclass(frozen=True, kw_only=True)
class Mark:
    truck: TruckId
    customer: str
    visit: int  # how often that truck has called there before
    kind: str
    at: float | None  # minutes after the day's midnight, if that is known
    made: float  # seconds since 1970
    token: str | None = None  # of the phone that sent it
    number: int = 0  # once it is stored

    @property
    def by_driver(self) -> bool:
        return self.token is not None


def log(store: Store, day: str) -> list[Mark]:
    """In the order in which they were made, with those that were replaced or taken back."""
    with transaction(store.path) as database:
        return _log(database, day)


def last_number(store: Store, day: str) -> int:
    """It changes with every mark."""
    with transaction(store.path) as database:
        return int(database.execute("SELECT max(number) FROM marks WHERE day = ?", (day,)).fetchone()[0] or 0)


def add(store: Store, day: str, decide: Callable[[list[Mark]], Mark | None]) -> None:
    """`decide` gets the log, which nobody else can change until its mark is saved."""
    with transaction(store.path, writing=True) as database:
        if m := decide(_log(database, day)):
            row = day, m.token, encoded(m.truck), m.customer, m.visit, m.kind, m.at, m.made
            database.execute("INSERT INTO marks VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?)", row)


def _log(database: sqlite3.Connection, day: str) -> list[Mark]:
    rows = database.execute("SELECT * FROM marks WHERE day = ? ORDER BY made, number", (day,))
    plain = "customer", "visit", "kind", "at", "made", "token", "number"
    return [Mark(truck=_truck(row["truck"]), **{name: row[name] for name in plain}) for row in rows]


@lru_cache(maxsize=1024)
def _truck(text: str) -> TruckId:
    return decoded(TruckId, text)
