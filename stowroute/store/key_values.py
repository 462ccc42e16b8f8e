"""Bytes under a name, with no history: uploaded files, and small notes such as what was opened last."""

from __future__ import annotations

import hashlib
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

from stowroute.store.database import transaction


@dataclass(frozen=True)
class KeyValues:
    path: Path

    def stamp_of(self, name: str) -> str:
        """It changes with the content. Empty if nothing is kept."""
        with transaction(self.path) as database:
            row = database.execute("SELECT stamp FROM kept WHERE name = ?", (name,)).fetchone()
        return str(row[0]) if row else ""

    def read(self, name: str) -> bytes | None:
        with transaction(self.path) as database:
            row = database.execute("SELECT content FROM kept WHERE name = ?", (name,)).fetchone()
        return bytes(row[0]) if row else None

    def names(self, prefix: str) -> list[str]:
        """The last written comes last."""
        with transaction(self.path) as database:
            rows = database.execute("SELECT name FROM kept ORDER BY rowid").fetchall()
        return [name for (name,) in rows if name.startswith(prefix)]

    def write(self, name: str, content: bytes) -> None:
        if (stamp := hashlib.sha256(content).hexdigest()) != self.stamp_of(name):
            with transaction(self.path, writing=True) as database:
                database.execute("INSERT OR REPLACE INTO kept VALUES (?, ?, ?)", (name, stamp, content))

    def delete(self, names: Collection[str]) -> None:
        if names:
            with transaction(self.path, writing=True) as database:
                database.executemany("DELETE FROM kept WHERE name = ?", [(name,) for name in names])
