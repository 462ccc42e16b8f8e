"""What planners enter, as named documents that change field by field, with a history for Undo.

A change names the revision that it saw and the value that it wants. Only the fields in which these differ are
written, so two tabs cannot overwrite each other: their changes merge, or the later one is refused.
"""

from __future__ import annotations

import hashlib
import json
import sqlite3
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any, Generic, Literal, TypeVar

from stowroute.common import planfile
from stowroute.common.errors import InputError
from stowroute.store.database import transaction
from stowroute.store.merging import ConflictError, differing, merged

_T = TypeVar("_T")
_Patches = dict[str, tuple[Any, Any]]  # by document: the fields that changed, before and after
_UPSERT = """
INSERT INTO documents VALUES (:name, :revision, :changed, :content)
ON CONFLICT (name) DO UPDATE SET revision = :revision, changed = :changed, content = :content
"""


@dataclass(frozen=True, eq=False)
class Stored(Generic[_T]):
    """A document as it stood when it was read."""

    name: str
    revision: str  # empty if it was never written
    value: _T

    @cached_property
    def json(self) -> Any:
        return planfile.encode(self.value)

    def to(self, wanted: _T) -> Edit:
        return Edit(self, wanted)


@dataclass(frozen=True)
class Edit:
    seen: Stored[Any]
    wanted: Any


@dataclass(frozen=True)
class Change:
    number: int
    words: str  # what was done, as plain text
    group: str
    documents: tuple[str, ...]


@dataclass(frozen=True)
class Documents:
    path: Path

    def read(self, name: str, blank: _T) -> Stored[_T]:
        """`blank` stands for one that was never written. The same object until the document changes."""
        with transaction(self.path) as database:
            return _read(database, name, blank)

    def names(self, prefix: str) -> list[str]:
        """The first written comes last."""
        query = "SELECT name FROM documents WHERE substr(name, 1, length(:p)) = :p ORDER BY rowid DESC"
        with transaction(self.path) as database:
            return [name for (name,) in database.execute(query, {"p": prefix})]

    def change(self, words: str, *edits: Edit, group: str = "") -> None:
        """All or nothing. With `words` it enters the history, where `group` finds it again."""
        with transaction(self.path, writing=True) as database:
            patches: _Patches = {}
            for edit in edits:
                if edit.wanted != edit.seen.value:
                    now = _read(database, edit.seen.name, edit.seen.value)
                    content = merged(edit.seen.json, planfile.encode(edit.wanted), now.json)
                    patches |= _write(database, now, content)
            _log(database, words, group, patches)

    def create(self, name: str, value: object) -> None:
        with transaction(self.path, writing=True) as database:
            _put(database, name, json.dumps(planfile.encode(value), allow_nan=False))

    def keep(self, document: Stored[Any]) -> None:
        """Write it as it was seen, unless it has been written before."""
        with transaction(self.path, writing=True) as database:
            if not _read(database, document.name, document.value).revision:
                _put(database, document.name, json.dumps(document.json, allow_nan=False))

    def history(self, group: str | None = None, most: int = -1) -> list[Change]:
        """The changes that are not undone, the last first."""
        query = (
            'SELECT number, words, "group", documents FROM changes '
            'WHERE NOT undone AND (:group IS NULL OR "group" = :group) '
            "ORDER BY number DESC LIMIT :most"
        )
        with transaction(self.path) as database:
            rows = database.execute(query, {"group": group, "most": most}).fetchall()
        return [Change(number, words, own, tuple(json.loads(names))) for number, words, own, names in rows]

    def undo(
        self,
        words: str,
        changes: Sequence[Change],
        documents: Iterable[Stored[Any]],
        *,
        strictly: bool = True,
    ) -> bool:
        """As one new change, which can be undone too. `documents` holds all that they name.

        A field that has changed again since is a conflict or, unless `strictly`, stays as it is.
        Returns whether all was undone.
        """
        with transaction(self.path, writing=True) as database:
            stored = {each.name: _read(database, each.name, each.value) for each in documents}
            contents = {name: each.json for name, each in stored.items()}
            try:
                contents, is_whole = _undone(database, changes, dict(contents), None), True
            except ConflictError:
                if strictly:
                    raise
                contents, is_whole = _undone(database, changes, contents, "now"), False
            numbers = [(change.number,) for change in changes]
            database.executemany("UPDATE changes SET undone = 1 WHERE number = ?", numbers)
            patches: _Patches = {}
            for name, content in contents.items():
                patches |= _write(database, stored[name], content)
            _log(database, words, "", patches)
        return is_whole

    def without(self, changes: Sequence[Change], document: Stored[_T]) -> _T:
        """As it would be after undoing them."""
        if not (own := [change for change in changes if document.name in change.documents]):
            return document.value
        with transaction(self.path) as database:
            contents = _undone(database, own, {document.name: document.json}, "now")
        return planfile.decode(type(document.value), contents[document.name])

    def ungroup(self, changes: Iterable[Change]) -> None:
        with transaction(self.path, writing=True) as database:
            numbers = [(change.number,) for change in changes]
            database.executemany("""UPDATE changes SET "group" = '' WHERE number = ?""", numbers)

    def next_number(self) -> int:
        """Higher than every number before it, whatever the clock does."""
        with transaction(self.path, writing=True) as database:
            number = database.execute("INSERT INTO changes VALUES (NULL, 0, '', '', 1, '[]', '{}')").lastrowid
            database.execute("DELETE FROM changes WHERE number = ?", (number,))
            return number or 0

    def delete_old(self, names: Iterable[str], seconds: float, changes_kept: int) -> None:
        """Those of `names` that have not changed for so long, and the history of that age but for its end."""
        oldest = time.time() - seconds
        with transaction(self.path, writing=True) as database:
            rows = [(name, oldest) for name in names]
            database.executemany("DELETE FROM documents WHERE name = ? AND changed < ?", rows)
            database.execute(
                "DELETE FROM changes WHERE made < ? AND number NOT IN "
                "(SELECT number FROM changes ORDER BY number DESC LIMIT ?)",
                (oldest, changes_kept),
            )

    def digests(self) -> set[str]:
        """Those of the files that a document names, or would name again after an Undo."""
        query = (
            "SELECT DISTINCT atom FROM "
            "(SELECT content AS text FROM documents UNION ALL SELECT patches FROM changes), "
            """json_tree(text) WHERE instr(text, '"digest"') AND key = 'digest' """
        )
        with transaction(self.path) as database:
            return {digest for (digest,) in database.execute(query)}


def _undone(
    database: sqlite3.Connection,
    changes: Sequence[Change],
    contents: dict[str, Any],
    winner: Literal["now"] | None,
) -> dict[str, Any]:
    query = "SELECT patches FROM changes WHERE number = ? AND NOT undone"
    for change in changes:
        for (text,) in database.execute(query, (change.number,)).fetchall():
            for name, (before, after) in json.loads(text).items():
                if name in contents:
                    contents[name] = merged(after, before, contents[name], winner)
    return contents


def _read(database: sqlite3.Connection, name: str, blank: _T) -> Stored[_T]:
    row = database.execute("SELECT revision FROM documents WHERE name = ?", (name,)).fetchone()
    if row is None:
        return Stored(name, "", blank)
    if not (cached := _cached(name, row[0])):
        (content,) = database.execute("SELECT content FROM documents WHERE name = ?", (name,)).fetchone()
        try:
            cached.append(Stored(name, row[0], planfile.decode(type(blank), json.loads(content))))
        except (LookupError, TypeError, ValueError, OverflowError) as error:
            raise InputError(f"What is saved as {name} is damaged and cannot be opened: {error}") from error
    return cached[0]


@lru_cache(maxsize=64)  # a long list of products takes seconds to decode
def _cached(name: str, revision: str) -> list[Stored[Any]]:
    return []


def _write(database: sqlite3.Connection, now: Stored[Any], content: Any) -> _Patches:
    """Returns its entry for the history, if anything has changed."""
    if content == now.json:
        return {}
    try:
        value = planfile.decode(type(now.value), content)
    except (LookupError, TypeError, ValueError) as error:  # each change was sound, but not both together
        raise ConflictError from error
    revision = _put(database, now.name, json.dumps(content, allow_nan=False))
    _cached(now.name, revision)[:] = [Stored(now.name, revision, value)]
    return {now.name: differing(now.json, content)}


def _put(database: sqlite3.Connection, name: str, content: str) -> str:
    revision = hashlib.sha256(content.encode()).hexdigest()[:24]
    database.execute(
        _UPSERT, {"name": name, "revision": revision, "changed": time.time(), "content": content}
    )
    return revision


def _log(database: sqlite3.Connection, words: str, group: str, patches: _Patches) -> None:
    if words and patches:
        row = time.time(), words, group, json.dumps(list(patches)), json.dumps(patches)
        database.execute("INSERT INTO changes VALUES (NULL, ?, ?, ?, 0, ?, ?)", row)
