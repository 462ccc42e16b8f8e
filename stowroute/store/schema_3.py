"""From schema 2, where each tab kept a whole copy of its work, to documents.

It works on the JSON alone, so that it does not depend on the classes of later releases.
"""

from __future__ import annotations

import hashlib
import json
import sqlite3
import time
from typing import Any

TABLES = """
ALTER TABLE scenarios ADD COLUMN day TEXT NOT NULL DEFAULT '';
-- The firm, its products, days, drafts and loading jobs.
CREATE TABLE documents (
    name TEXT PRIMARY KEY,
    revision TEXT NOT NULL,           -- changes with the content
    changed REAL NOT NULL,
    content TEXT NOT NULL
);
CREATE TABLE changes (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    made REAL NOT NULL,
    words TEXT NOT NULL,
    "group" TEXT NOT NULL,
    undone INTEGER NOT NULL,
    documents TEXT NOT NULL,          -- a JSON list of their names
    patches TEXT NOT NULL             -- JSON: by document, the fields that changed, before and after
);
"""
_VERSION, _LATEST, _NO_ROUTES = "draft version/", "draft/", " without routes"


def move_kept(database: sqlite3.Connection) -> None:
    kept = dict(map(tuple, database.execute("SELECT name, content FROM kept ORDER BY rowid")))
    moved = [name for name in kept if name.startswith("upload/")]
    for name in moved:
        digest = name.rpartition("/")[2]
        database.execute(
            "INSERT OR IGNORE INTO kept VALUES (?, ?, ?)", (f"upload/{digest}", digest, kept[name])
        )
    # The latest drafts go in last, and so remain the latest.
    for prefix in ("set-up", "products", _VERSION, _LATEST):
        for name in (name for name in kept if name.startswith(prefix)):
            try:
                _move(database, name, json.loads(kept[name]))
            except (LookupError, TypeError, ValueError):
                continue  # a damaged entry stays where it is, and keeps no scenario from opening
            moved.append(name)
    database.executemany("DELETE FROM kept WHERE name = ?", [(name,) for name in moved])


def _move(database: sqlite3.Connection, name: str, old: dict[str, Any]) -> None:
    if name == "set-up":
        trucks = {"": {"fleet": old["fleet"]}} if old["fleet"] else {}
        _put(database, "firm", {"settings": old | {"fleet": []}, "fleets": trucks})
    elif name == "products":
        _put(database, "products", {"products": old["products"]})
    elif name.startswith(_LATEST):
        _move_draft(database, "", name.removeprefix(_LATEST), old)
    else:
        version, _, source = name.removeprefix(_VERSION).partition(".")
        _move_draft(database, version, source, old)


def _move_draft(database: sqlite3.Connection, version: str, source: str, old: dict[str, Any]) -> None:
    """A version keeps its id, which bookmarks name."""
    key = source.removesuffix(_NO_ROUTES)
    if source.startswith("loading fleet"):
        name, key = "loading/today", "own"
    else:
        kind = "loading/" if source.endswith(_NO_ROUTES) else "draft/"
        name = kind + (f"{version or 'latest'}.{key}" if version or key == "own" else key)
    fleet, rows = old["fleet"], old.get("fleet_rows")
    trucks = (
        None
        if fleet is None and not rows
        else {"fleet": fleet or (rows or {}).get("known", []), "typed": rows}
    )
    edits = {grid["source"]: _table(grid) for grid in old["edits"]}
    files = {file: {"digest": path.rpartition("/")[2]} for file, path in old["uploads"]}
    draft = {"files": files, "choices": old["choices"], "edits": edits, "trucks": trucks}
    _put(database, name, draft | {"demo": "" if key == "own" else key, "has_history": False})


def _table(grid: dict[str, Any]) -> dict[str, Any]:
    layout = {name: value for name, value in grid.items() if name != "rows"}
    return {"layout": json.dumps(layout), "rows": {str(n): json.dumps(cells) for n, *cells in grid["rows"]}}


def _put(database: sqlite3.Connection, name: str, document: dict[str, Any]) -> None:
    content = json.dumps(document)
    row = name, hashlib.sha256(content.encode()).hexdigest()[:24], time.time(), content
    database.execute("INSERT OR REPLACE INTO documents VALUES (?, ?, ?, ?)", row)
