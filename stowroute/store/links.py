"""Secret links to a comparison, or to one truck of a scenario."""

from __future__ import annotations

import secrets
from collections.abc import Iterable
from typing import NamedTuple

from stowroute.store.database import transaction
from stowroute.store.scenarios import Store


class Target(NamedTuple):
    scenarios: tuple[str, ...]
    truck: int = 0  # its number; 0 for a comparison


def create(store: Store, targets: Iterable[Target]) -> None:
    """A target that has a link keeps it."""
    rows = [(secrets.token_urlsafe(24), " ".join(target.scenarios), target.truck) for target in targets]
    with transaction(store.path, writing=True) as database:
        database.executemany("INSERT OR IGNORE INTO links VALUES (?, ?, ?)", rows)


def revoke(store: Store, secret: str) -> None:
    with transaction(store.path, writing=True) as database:
        database.execute("DELETE FROM links WHERE secret = ?", (secret,))


def secrets_of(store: Store, scenarios: Iterable[str]) -> dict[int, str]:
    """By truck."""
    with transaction(store.path) as database:
        rows = database.execute("SELECT truck, secret FROM links WHERE scenarios = ?", (" ".join(scenarios),))
        return dict(map(tuple, rows))


def comparisons(store: Store) -> dict[str, Target]:
    with transaction(store.path) as database:
        rows = database.execute("SELECT secret, scenarios FROM links WHERE truck = 0")
        return {secret: Target(tuple(scenarios.split())) for secret, scenarios in rows}


def target_of(store: Store, secret: str) -> Target | None:
    with transaction(store.path) as database:
        row = database.execute("SELECT * FROM links WHERE secret = ?", (secret,)).fetchone()
        return Target(tuple(row["scenarios"].split()), row["truck"]) if row else None
