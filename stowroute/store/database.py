"""The tables, and opening them safely. A change to them, or to the JSON in them, needs a new version."""

from __future__ import annotations

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from stowroute.common.errors import InputError

SCHEMA_VERSION = 2  # the JSON of version 1 lacks the rules about weight, which are then off

# Orders and plans can run to megabytes, so they stand apart from the rows that change often.
_SCHEMA = f"""
BEGIN IMMEDIATE;
CREATE TABLE IF NOT EXISTS scenarios (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    created REAL NOT NULL,            -- seconds since 1970
    opened REAL NOT NULL DEFAULT 0,
    origin TEXT REFERENCES scenarios ON DELETE SET NULL,
    finished INTEGER NOT NULL,
    note TEXT NOT NULL DEFAULT '',
    locked INTEGER NOT NULL DEFAULT 0,
    unitless INTEGER NOT NULL,
    link TEXT UNIQUE
);
CREATE TABLE IF NOT EXISTS inputs (
    scenario TEXT PRIMARY KEY REFERENCES scenarios ON DELETE CASCADE,
    settings TEXT NOT NULL,
    problem TEXT NOT NULL
);
-- A scenario's newest plan is its current one; those before it are what Undo returns to.
CREATE TABLE IF NOT EXISTS plans (
    revision INTEGER PRIMARY KEY AUTOINCREMENT,
    scenario TEXT NOT NULL REFERENCES scenarios ON DELETE CASCADE,
    edit TEXT NOT NULL,
    cost REAL NOT NULL,
    distance REAL NOT NULL,
    trucks INTEGER NOT NULL,
    unserved INTEGER NOT NULL,
    plan TEXT NOT NULL
);
CREATE INDEX IF NOT EXISTS plans_by_scenario ON plans (scenario);
CREATE TABLE IF NOT EXISTS studies (
    scenario TEXT NOT NULL REFERENCES scenarios ON DELETE CASCADE,
    kind TEXT NOT NULL,
    document TEXT NOT NULL,
    PRIMARY KEY (scenario, kind)
);
PRAGMA user_version = {SCHEMA_VERSION};
COMMIT;
"""


@contextmanager
def transaction(path: Path, *, writing: bool = False) -> Iterator[sqlite3.Connection]:
    """All or nothing, on a connection of its own, so that any thread or process may call it."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
        with closing(sqlite3.connect(path, timeout=30, isolation_level=None)) as database:
            database.row_factory = sqlite3.Row
            _require_schema(database, path)
            database.execute("PRAGMA foreign_keys = ON")
            database.execute("BEGIN IMMEDIATE" if writing else "BEGIN")
            with database:
                yield database
    except (sqlite3.Error, OSError) as error:
        raise InputError(
            f"The scenarios in {path} cannot be {'saved' if writing else 'read'}: {error}. "
            "STOWROUTE_HOME can name another folder."
        ) from error


def _require_schema(database: sqlite3.Connection, path: Path) -> None:
    (version,) = database.execute("PRAGMA user_version").fetchone()
    if version > SCHEMA_VERSION:
        raise InputError(
            f"The scenarios in {path} were saved by a newer Stowroute (format {version}; this one reads "
            f"format {SCHEMA_VERSION}). They are untouched. Update Stowroute to open them."
        )
    if version < SCHEMA_VERSION:
        database.executescript(_SCHEMA)


def snapshot(path: Path) -> bytes:
    """The whole file as of one moment. A plain copy made during a solve may be half old and half new."""
    with transaction(path) as database:
        database.execute("SELECT count(*) FROM scenarios")  # takes the lock that keeps writers out
        return database.serialize()
