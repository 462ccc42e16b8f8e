"""The plans that were published for each day."""

from __future__ import annotations

import sqlite3
import time
from dataclasses import dataclass, field
from functools import lru_cache

from solver import Plan, Problem
from stowroute.common.errors import InputError
from stowroute.common.result import Result, Settings
from stowroute.store.database import transaction
from stowroute.store.scenarios import Scenario, Store, checked, decoded, require_current

_SELECT = """
SELECT number, day, made, scenario, revision,
    coalesce((SELECT name FROM scenarios WHERE id = publications.scenario), name), withdrawn
FROM publications
"""
_COPY_INPUTS = "INSERT OR IGNORE INTO published_inputs SELECT * FROM inputs WHERE scenario = ?"
_COPY_PLAN = """
INSERT INTO publications SELECT NULL, ?, ?, 0, scenario, revision, ?, scenario, plan
FROM plans WHERE revision = ?
"""


@dataclass(frozen=True)
class Publication:
    """A fixed copy of one revision of a scenario."""

    number: int
    day: str
    made: float  # seconds since 1970
    scenario: str = field(compare=False)
    revision: int = field(compare=False)
    name: str = field(compare=False)
    is_withdrawn: bool = field(compare=False)


def of_day(store: Store, day: str) -> list[Publication]:
    """The oldest first."""
    with transaction(store.path) as database:
        return _select(database, "WHERE day = ? ORDER BY number", day)


def current(store: Store, day: str) -> Publication | None:
    with transaction(store.path) as database:
        return _current(database, day)


def add(
    store: Store, day: str, scenario: Scenario, seen: Publication | None, *, as_new_day: bool = False
) -> Publication:
    """With `as_new_day`, the day's earlier publications and its marks are filed under another name."""
    with transaction(store.path, writing=True) as database:
        require_current(database, scenario)
        _require_published(database, day, seen)
        if as_new_day:
            names = {"day": day, "past": f"{day} before {time.time()}"}
            database.execute("UPDATE publications SET day = :past, withdrawn = 1 WHERE day = :day", names)
            database.execute("UPDATE marks SET day = :past WHERE day = :day", names)
        database.execute(_COPY_INPUTS, (scenario.id,))
        added = database.execute(_COPY_PLAN, (day, time.time(), scenario.name, scenario.revision))
        return _select(database, "WHERE number = ?", added.lastrowid)[0]


def withdraw(store: Store, seen: Publication) -> None:
    with transaction(store.path, writing=True) as database:
        _require_published(database, seen.day, seen)
        database.execute("UPDATE publications SET withdrawn = 1 WHERE number = ?", (seen.number,))


def assign_to(store: Store, publication: Publication, scenario: Scenario) -> None:
    """That scenario has been made from it."""
    with transaction(store.path, writing=True) as database:
        database.execute(
            "UPDATE publications SET scenario = ?, revision = ? WHERE number = ?",
            (scenario.id, scenario.revision, publication.number),
        )


@lru_cache(maxsize=12)
def result(store: Store, publication: Publication) -> Result:
    query = (
        "SELECT settings, problem, plan FROM publications "
        "JOIN published_inputs ON published_inputs.scenario = inputs WHERE number = ?"
    )
    with transaction(store.path) as database:
        row = database.execute(query, (publication.number,)).fetchone()
    if row is None:
        raise InputError("This published plan is no longer kept.")
    parts = decoded(Problem, row["problem"]), decoded(Plan, row["plan"]), decoded(Settings, row["settings"])
    return checked(Result(*parts), "The published plan")


def _select(database: sqlite3.Connection, clause: str, *values: object) -> list[Publication]:
    rows = database.execute(f"{_SELECT} {clause}", values)
    return [
        Publication(number, day, made, scenario, revision, name, bool(withdrawn))
        for number, day, made, scenario, revision, name, withdrawn in rows
    ]


def _current(database: sqlite3.Connection, day: str) -> Publication | None:
    last = _select(database, "WHERE day = ? ORDER BY number DESC LIMIT 1", day)
    return last[0] if last and not last[0].is_withdrawn else None


def _require_published(database: sqlite3.Connection, day: str, seen: Publication | None) -> None:
    if (now := _current(database, day)) != seen:
        what = f"{now.name} has just been published" if now else "The plan has just been withdrawn"
        raise InputError(
            f"{what} for this day, perhaps in another tab. Nothing was changed. Look at it, then try again."
        )
