"""The tables, and opening them safely. A change to them, or to the JSON in them, needs a new version."""

from __future__ import annotations

import sqlite3
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from stowroute.common.errors import InputError
from stowroute.common.paths import make_private
from stowroute.store import schema_3

# Orders and plans can run to megabytes, so they stand apart from the rows that change often.
_FIRST = """
CREATE TABLE scenarios (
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
CREATE TABLE inputs (
    scenario TEXT PRIMARY KEY REFERENCES scenarios ON DELETE CASCADE,
    settings TEXT NOT NULL,
    problem TEXT NOT NULL
);
-- A scenario's newest plan is its current one; those before it are what Undo returns to.
CREATE TABLE plans (
    revision INTEGER PRIMARY KEY AUTOINCREMENT,
    scenario TEXT NOT NULL REFERENCES scenarios ON DELETE CASCADE,
    edit TEXT NOT NULL,
    cost REAL NOT NULL,
    distance REAL NOT NULL,
    trucks INTEGER NOT NULL,
    unserved INTEGER NOT NULL,
    plan TEXT NOT NULL
);
CREATE INDEX plans_by_scenario ON plans (scenario);
CREATE TABLE studies (
    scenario TEXT NOT NULL REFERENCES scenarios ON DELETE CASCADE,
    kind TEXT NOT NULL,
    document TEXT NOT NULL,
    PRIMARY KEY (scenario, kind)
);
"""
_SECOND = """
ALTER TABLE scenarios ADD COLUMN currency TEXT NOT NULL DEFAULT '';
CREATE TABLE kept (
    name TEXT PRIMARY KEY,
    stamp TEXT NOT NULL,              -- changes with the content
    content BLOB NOT NULL
);
-- A link to a whole scenario stands in its own row.
CREATE TABLE links (
    secret TEXT PRIMARY KEY,
    scenarios TEXT NOT NULL,          -- their ids, with spaces between
    truck INTEGER NOT NULL,           -- its number, or 0 for a comparison
    UNIQUE (scenarios, truck)
);
"""
_FOURTH = """
-- A copy, so that nothing that is done to its scenario reaches the drivers. A day's last one holds.
CREATE TABLE publications (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    day TEXT NOT NULL,
    made REAL NOT NULL,
    withdrawn INTEGER NOT NULL,
    scenario TEXT NOT NULL,           -- it may have been deleted since
    revision INTEGER NOT NULL,
    name TEXT NOT NULL,
    inputs TEXT NOT NULL REFERENCES published_inputs,
    plan TEXT NOT NULL
);
CREATE INDEX publications_by_day ON publications (day);
CREATE INDEX publications_by_scenario ON publications (scenario);
-- The publications of one scenario share these.
CREATE TABLE published_inputs (
    scenario TEXT PRIMARY KEY,
    settings TEXT NOT NULL,
    problem TEXT NOT NULL
);
CREATE TABLE day_links (
    secret TEXT PRIMARY KEY,
    day TEXT NOT NULL,
    truck TEXT NOT NULL,              -- JSON, or empty for the whole plan
    UNIQUE (day, truck)
);
-- Rows are only added. Of those for one stop, the one that was made last holds.
CREATE TABLE marks (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    day TEXT NOT NULL,
    token TEXT,                       -- chosen by the phone, which may send a mark twice
    truck TEXT NOT NULL,
    customer TEXT NOT NULL,
    visit INTEGER NOT NULL,
    kind TEXT NOT NULL,               -- empty if it takes a mark back
    at REAL,
    made REAL NOT NULL,
    UNIQUE (day, truck, token)
);
"""
# From each version to the next. JSON keys that a version lacks take their defaults.
_STEPS: tuple[tuple[str, Callable[[sqlite3.Connection], None] | None], ...] = (
    (_FIRST, None),
    (_SECOND, None),
    (schema_3.TABLES, schema_3.move_kept),
    (_FOURTH, None),
)
SCHEMA_VERSION = len(_STEPS)


@contextmanager
def transaction(path: Path, *, writing: bool = False) -> Iterator[sqlite3.Connection]:
    """All or nothing, on a connection of its own, so that any thread or process may call it."""
    try:
        make_private(path.parent)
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
        with database:
            database.execute("BEGIN IMMEDIATE")
            (version,) = database.execute(
                "PRAGMA user_version"
            ).fetchone()  # another process may have been first
            for statements, move_data in _STEPS[version:]:
                for statement in statements.split(";\n"):
                    database.execute(statement)
                if move_data:
                    move_data(database)
            database.execute(f"PRAGMA user_version = {max(version, SCHEMA_VERSION)}")


def snapshot(path: Path) -> bytes:
    """The whole file as of one moment. A plain copy made during a solve may be half old and half new."""
    with transaction(path) as database:
        database.execute("SELECT count(*) FROM scenarios")  # takes the lock that keeps writers out
        return database.serialize()
