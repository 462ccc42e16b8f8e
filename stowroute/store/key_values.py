"""What the app remembers besides scenarios, each under a name."""

from __future__ import annotations

import hashlib
from collections.abc import Collection

from stowroute.store.database import transaction
from stowroute.store.scenarios import Store


def stamp_of(name: str) -> str:
    """Empty if nothing is kept."""
    with transaction(Store().path) as database:
        row = database.execute("SELECT stamp FROM kept WHERE name = ?", (name,)).fetchone()
    return str(row[0]) if row else ""


def read(name: str) -> bytes | None:
    with transaction(Store().path) as database:
        row = database.execute("SELECT content FROM kept WHERE name = ?", (name,)).fetchone()
    return bytes(row[0]) if row else None


def names(prefix: str) -> list[str]:
    """The last written comes last."""
    with transaction(Store().path) as database:
        rows = database.execute("SELECT name FROM kept ORDER BY rowid").fetchall()
    return [name for (name,) in rows if name.startswith(prefix)]


def write(name: str, content: bytes) -> None:
    if (stamp := hashlib.sha256(content).hexdigest()) != stamp_of(name):
        with transaction(Store().path, writing=True) as database:
            database.execute("INSERT OR REPLACE INTO kept VALUES (?, ?, ?)", (name, stamp, content))


def forget(prefix: str, but: Collection[str] = ()) -> None:
    with transaction(Store().path, writing=True) as database:
        names = [row[0] for row in database.execute("SELECT name FROM kept")]
        gone = [(name,) for name in names if name.startswith(prefix) and name not in but]
        database.executemany("DELETE FROM kept WHERE name = ?", gone)
