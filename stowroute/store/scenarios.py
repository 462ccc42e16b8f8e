"""Save, find and change scenarios."""

from __future__ import annotations

import json
import secrets
import sqlite3
import time
from collections.abc import Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import count
from pathlib import Path
from typing import TypeVar

from solver import Plan, Problem, check
from solver.for_app import count_unserved
from stowroute.common import planfile
from stowroute.common.errors import InputError
from stowroute.common.names import WHAT_IF_MARK, stem_of
from stowroute.common.paths import user_home
from stowroute.common.result import Result, Settings
from stowroute.common.what_if_effect import Totals, WhatIfEffect
from stowroute.store.database import snapshot, transaction

_UNFILED_SEARCHED = 30
LONGEST_NAME = 80

_ACCOUNT, BASELINE_DAY = "what-if", "baseline day"  # kept among the studies
_T = TypeVar("_T")

_SELECT = """
SELECT scenarios.*, revision, edit, cost, distance, trucks, unserved,
    (SELECT other.name FROM scenarios AS other WHERE other.id = scenarios.origin) AS origin_name,
    (SELECT own.revision FROM publications AS own WHERE own.scenario = scenarios.id AND NOT withdrawn
        AND number = (SELECT max(number) FROM publications WHERE day = own.day)) AS published_revision
FROM scenarios
LEFT JOIN plans ON revision = (SELECT max(revision) FROM plans WHERE scenario = scenarios.id)
"""
# What-ifs outlive their baseline.
_KEEP_BASELINE = """
INSERT OR IGNORE INTO studies
SELECT id, :day, (SELECT problem FROM inputs WHERE scenario = :id) FROM scenarios WHERE origin = :id
"""
_KEEP_ITS_NAME = """
UPDATE studies SET document = json_set(document, '$.against', (SELECT name FROM scenarios WHERE id = :id))
WHERE kind = :account AND scenario IN (SELECT id FROM scenarios WHERE origin = :id)
"""
# Plans of the first release number their trucks by position.
_TRUCKS_SO_FAR = """
SELECT DISTINCT coalesce(nullif(json_extract(value, '$.number'), 0), key + 1),
    json_extract(value, '$.vehicle')
FROM plans, json_each(plan, '$.trucks') WHERE scenario = ?
"""


@dataclass(frozen=True)
class Figures:
    cost: float
    distance: float
    trucks: int
    unserved: int


@dataclass(frozen=True, kw_only=True)
class Scenario:
    """What a list shows. `Store.inputs` and `Store.result` fetch the orders and the plan."""

    id: str
    name: str
    created: float
    origin: str | None  # the scenario of which this is a what-if
    finished: bool  # false while it is being solved, and for good if the app was killed meanwhile
    note: str  # why the solve ended early, if it did
    locked: int  # this many trucks, counted from the first, were kept as loaded
    unitless: bool
    currency: str
    link: str | None  # the secret in its read-only link
    revision: int | None  # names the current plan; None while there is none
    edit: str  # the move by hand that led to the current plan, if one did
    figures: Figures | None
    origin_name: str | None = None
    day: str = ""  # the name of its day; see `Workspace.day_of_scenario`
    published_revision: int | None = None  # from which its day's published plan was made

    @property
    def is_published(self) -> bool:
        return self.published_revision is not None

    @property
    def has_unpublished_changes(self) -> bool:
        return self.is_published and self.published_revision != self.revision

    @property
    def label(self) -> str:
        """For lists, which may cut off the end of a long name."""
        if self.has_unpublished_changes:
            return f"Published, changed since: {self.name}"
        return f"Published: {self.name}" if self.is_published else self.name


@dataclass(frozen=True)
class Store:
    path: Path = field(default_factory=lambda: user_home() / "scenarios.sqlite3")

    def all(self) -> list[Scenario]:
        """Newest first."""
        return self._select("ORDER BY scenarios.rowid DESC")

    def get(self, scenario_id: str) -> Scenario | None:
        return next(iter(self._select("WHERE id = ?", scenario_id)), None)

    def opened_at(self, scenario_id: str) -> float:
        return max(
            (row[0] for row in self._rows("SELECT opened FROM scenarios WHERE id = ?", scenario_id)),
            default=0,
        )

    def last_opened(self) -> Scenario | None:
        return next(iter(self._select("ORDER BY opened DESC, scenarios.rowid DESC LIMIT 1")), None)

    def linked(self, link: str) -> Scenario | None:
        return next(iter(self._select("WHERE link = ?", link)), None)

    def with_slots(self, day: str) -> list[Scenario]:
        """Those of that day, and recent ones that name no day. The last changed comes first."""
        unfiled = f"SELECT id FROM scenarios WHERE day = '' ORDER BY rowid DESC LIMIT {_UNFILED_SEARCHED}"
        where = f"(day = ? OR id IN ({unfiled})) AND json_extract(plan, '$.slot_minutes')"
        return self._select(f"WHERE {where} ORDER BY revision DESC", day)

    def inputs(self, scenario_id: str) -> tuple[Problem, Settings]:
        return _inputs(self, scenario_id)

    def result(self, scenario: Scenario) -> Result:
        """The scenario's plan, checked against every rule. The same object until the plan changes."""
        if scenario.revision is None:
            raise InputError(f"{scenario.name} has no plan yet.")
        return _result(self, scenario.id, scenario.revision, scenario.origin_name)

    def before_edit(self, scenario: Scenario) -> Result:
        """The plan that `undo` would return to."""
        query = "SELECT max(revision) FROM plans WHERE scenario = ? AND revision < ?"
        return _result(self, scenario.id, self._rows(query, scenario.id, scenario.revision)[0][0], None)

    def add(
        self,
        name: str,
        problem: Problem,
        settings: Settings,
        plan: Plan | None = None,
        *,
        origin: str | None = None,
        day: str = "",
        locked: int = 0,
        account: WhatIfEffect | None = None,
        studies: Mapping[str, str] | None = None,
    ) -> Scenario:
        """Save a scenario; without a plan it is unfinished. A name that is taken gets a number.

        Without a `day`, it has that of its origin.
        """
        new_id, texts = secrets.token_hex(8), (encoded(settings), encoded(problem))
        with self._writing() as database:
            name = _free_name(database, _tidy(name)[:LONGEST_NAME] or "Scenario")
            database.execute(
                "INSERT INTO scenarios "
                "(id, name, created, origin, finished, locked, unitless, currency, day) "
                "VALUES (?, ?, ?, (SELECT id FROM scenarios WHERE id = ?), ?, ?, ?, ?, "
                "coalesce(nullif(?, ''), (SELECT day FROM scenarios WHERE id = ?), ''))",
                (
                    new_id,
                    name,
                    time.time(),
                    origin,
                    plan is not None,
                    locked,
                    problem.unitless,
                    problem.currency,
                    day,
                    origin,
                ),
            )
            database.execute("INSERT INTO inputs VALUES (?, ?, ?)", (new_id, *texts))
            if plan is not None:
                _insert_plan(database, new_id, plan)
            documents = {kind: text for kind, text in (studies or {}).items() if kind != _ACCOUNT}
            documents |= {_ACCOUNT: encoded(account)} if account else {}
            database.executemany(
                "INSERT INTO studies VALUES (?, ?, ?)", [(new_id, *e) for e in documents.items()]
            )
            return _scenario(database.execute(f"{_SELECT} WHERE id = ?", (new_id,)).fetchone())

    def duplicate(self, scenario: Scenario) -> Scenario:
        problem, settings = self.inputs(scenario.id)
        result = self.result(scenario)
        name = f"{scenario.name[: LONGEST_NAME - 5]} copy"
        return self.add(
            name,
            problem,
            settings,
            result.plan,
            origin=scenario.origin,
            day=scenario.day,
            locked=scenario.locked,
            account=result.account,
            studies=self.studies(scenario.id),
        )

    def rename(self, scenario_id: str, name: str) -> None:
        name = _tidy(name)
        if not 0 < len(name) <= LONGEST_NAME:
            raise InputError(f"A name needs 1 to {LONGEST_NAME} characters.")
        with self._writing() as database:
            others = database.execute("SELECT name FROM scenarios WHERE id != ?", (scenario_id,))
            if name in {row["name"] for row in others}:
                raise InputError(f"Another scenario is already called {name}.")
            query = "SELECT id, name FROM scenarios WHERE :id IN (id, origin)"
            names = dict(map(tuple, database.execute(query, {"id": scenario_id})))
            old, new = (stem_of(each) + WHAT_IF_MARK for each in (names.pop(scenario_id, ""), name))
            database.execute("UPDATE scenarios SET name = ? WHERE id = ?", (name, scenario_id))
            for what_if, suggested in names.items() if old != new else ():
                if suggested.startswith(old):
                    renamed = _free_name(database, (new + suggested.removeprefix(old))[:LONGEST_NAME])
                    database.execute("UPDATE scenarios SET name = ? WHERE id = ?", (renamed, what_if))

    def delete(self, scenario_id: str) -> None:
        with self._writing() as database:
            database.execute(_KEEP_BASELINE, {"id": scenario_id, "day": BASELINE_DAY})
            database.execute(_KEEP_ITS_NAME, {"id": scenario_id, "account": _ACCOUNT})
            database.execute("DELETE FROM links WHERE instr(scenarios, ?)", (scenario_id,))
            database.execute("DELETE FROM scenarios WHERE id = ?", (scenario_id,))

    def mark_opened(self, scenario_id: str) -> None:
        """It comes after all others, also after one that was opened while the clock was ahead."""
        last = "max(?, (SELECT max(opened) + 0.001 FROM scenarios))"
        self._change(f"UPDATE scenarios SET opened = {last} WHERE id = ?", time.time(), scenario_id)

    def save_best(self, scenario_id: str, plan: Plan) -> None:
        """Replace the plan of a running solve with a better one."""
        with self._writing() as database:
            database.execute("DELETE FROM plans WHERE scenario = ?", (scenario_id,))
            _insert_plan(database, scenario_id, plan)

    def save_account(self, scenario_id: str, account: WhatIfEffect) -> None:
        """Before its plan is saved for the last time: what was read of a plan is not read again."""
        self.save_study(scenario_id, _ACCOUNT, encoded(account))

    def finish(self, scenario_id: str, note: str = "") -> None:
        self._change("UPDATE scenarios SET finished = 1, note = ? WHERE id = ?", note, scenario_id)

    def unlock(self, scenario_id: str) -> None:
        self._change("UPDATE scenarios SET locked = 0 WHERE id = ?", scenario_id)

    def with_lasting_numbers(self, scenario_id: str, plan: Plan) -> Plan:
        """Links and sheets know a truck by its number, so no number passes to another vehicle."""
        vehicles = dict(map(tuple, self._rows(_TRUCKS_SO_FAR, scenario_id)))
        unused, numbers = count(1 + max([0, *vehicles, *plan.numbers])), {}
        for number, trip in zip(plan.numbers, plan.trucks, strict=True):
            if trip.turn == 1:
                numbers[number] = (
                    number if vehicles.get(number, trip.vehicle) == trip.vehicle else next(unused)
                )
        trips = (replace(trip, number=numbers[n]) for n, trip in zip(plan.numbers, plan.trucks, strict=True))
        return replace(plan, trucks=tuple(trips))

    def save_edit(self, scenario: Scenario, plan: Plan, edit: str) -> int | None:
        """Make `plan` the current one, keeping the one before it for `undo`. Returns its revision."""
        with self._writing() as database:
            require_current(database, scenario)
            return _insert_plan(database, scenario.id, plan, edit)

    def undo(self, scenario: Scenario) -> None:
        with self._writing() as database:
            require_current(database, scenario)
            database.execute("DELETE FROM plans WHERE revision = ? AND edit != ''", (scenario.revision,))
            known = {row[0] for row in database.execute(_TRUCKS_SO_FAR, (scenario.id,))}
            linked = database.execute("SELECT secret, truck FROM links WHERE scenarios = ?", (scenario.id,))
            unknown = [(secret,) for secret, truck in linked if truck and truck not in known]
            database.executemany("DELETE FROM links WHERE secret = ?", unknown)

    def share(self, scenario_id: str) -> None:
        link = secrets.token_urlsafe(24)
        self._change("UPDATE scenarios SET link = ? WHERE id = ? AND link IS NULL", link, scenario_id)

    def revoke(self, scenario_id: str) -> None:
        self._change("UPDATE scenarios SET link = NULL WHERE id = ?", scenario_id)

    def save_study(self, scenario_id: str, kind: str, document: str) -> None:
        """Keep a sensitivity study with its scenario, in place of the last one of its kind."""
        statement = "INSERT OR REPLACE INTO studies SELECT id, ?, ? FROM scenarios WHERE id = ?"
        self._change(statement, kind, document, scenario_id)

    def study(self, scenario_id: str, kind: str) -> str | None:
        rows = self._rows("SELECT document FROM studies WHERE scenario = ? AND kind = ?", scenario_id, kind)
        return rows[0]["document"] if rows else None

    def require_writable(self) -> None:
        """Refuse now what could not be saved later."""
        self._change("UPDATE scenarios SET opened = opened WHERE 0")

    def studies(self, scenario_id: str) -> dict[str, str]:
        """By kind: all that is kept with a scenario, but its account."""
        query = "SELECT kind, document FROM studies WHERE scenario = ? AND kind != ?"
        return dict(map(tuple, self._rows(query, scenario_id, _ACCOUNT)))

    def backup(self) -> bytes:
        return snapshot(self.path)

    def _select(self, clause: str, *values: object) -> list[Scenario]:
        return [_scenario(row) for row in self._rows(f"{_SELECT} {clause}", *values)]

    def _rows(self, query: str, *values: object) -> list[sqlite3.Row]:
        with transaction(self.path) as database:
            return database.execute(query, values).fetchall()

    def _change(self, statement: str, *values: object) -> None:
        with self._writing() as database:
            database.execute(statement, values)

    def _writing(self) -> AbstractContextManager[sqlite3.Connection]:
        return transaction(self.path, writing=True)


# Inputs and revisions never change once written, so what was read from them never goes stale.
@lru_cache(maxsize=12)
def _inputs(store: Store, scenario_id: str) -> tuple[Problem, Settings]:
    rows = store._rows("SELECT * FROM inputs WHERE scenario = ?", scenario_id)
    if not rows:
        raise InputError("This scenario has been deleted.")
    return decoded(Problem, rows[0]["problem"]), decoded(Settings, rows[0]["settings"])


@lru_cache(maxsize=12)
def _result(store: Store, scenario_id: str, revision: int, origin_name: str | None) -> Result:
    problem, settings = store.inputs(scenario_id)
    # A running solve may have replaced this revision a moment ago; its better plan will do.
    query = (
        "SELECT plan, edit FROM plans WHERE scenario = ? ORDER BY revision = ? DESC, revision DESC LIMIT 1"
    )
    if not (rows := store._rows(query, scenario_id, revision)):
        raise InputError("This scenario has been deleted.")
    account = decoded(WhatIfEffect, text) if (text := store.study(scenario_id, _ACCOUNT)) else None
    plan = decoded(Plan, rows[0]["plan"])
    if account:
        is_edited = bool(rows[0]["edit"]) and Totals.of(plan) != (account.steady or account.free)
        account = replace(account, edited=account.edited or is_edited, against=origin_name or account.against)
    return checked(Result(problem, plan, settings, account), "The saved plan")


def checked(result: Result, source: str) -> Result:
    if violations := check(result.problem, result.plan):
        faults = "\n".join(map(str, violations[:5]))
        raise InputError(f"{source} breaks its own rules, so it is not shown.\n{faults}")
    return result


def _scenario(row: sqlite3.Row) -> Scenario:
    solved = row["revision"] is not None
    return Scenario(
        **{
            column: row[column]
            for column in (
                "id",
                "name",
                "created",
                "origin",
                "note",
                "locked",
                "link",
                "currency",
                "origin_name",
                "day",
                "published_revision",
            )
        },
        finished=bool(row["finished"]),
        unitless=bool(row["unitless"]),
        revision=row["revision"],
        edit=row["edit"] or "",
        figures=Figures(row["cost"], row["distance"], row["trucks"], row["unserved"]) if solved else None,
    )


def _insert_plan(database: sqlite3.Connection, scenario_id: str, plan: Plan, edit: str = "") -> int | None:
    """Does nothing if the scenario was deleted while it was being solved."""
    return database.execute(
        "INSERT INTO plans SELECT NULL, id, ?, ?, ?, ?, ?, ? FROM scenarios WHERE id = ?",
        (edit, plan.cost, plan.distance, len(plan.shifts), count_unserved(plan), encoded(plan), scenario_id),
    ).lastrowid


def require_unchanged(store: Store, scenario: Scenario) -> None:
    with transaction(store.path) as database:
        require_current(database, scenario)


def require_current(database: sqlite3.Connection, scenario: Scenario) -> None:
    if not database.execute("SELECT 1 FROM scenarios WHERE id = ?", (scenario.id,)).fetchone():
        raise InputError(f"{scenario.name} has been deleted, perhaps in another tab. Nothing was changed.")
    newest = database.execute("SELECT max(revision) FROM plans WHERE scenario = ?", (scenario.id,))
    if newest.fetchone()[0] != scenario.revision:
        raise InputError("This plan has just been changed in another tab. Look at it, then try again.")


def _free_name(database: sqlite3.Connection, name: str) -> str:
    taken = {row["name"] for row in database.execute("SELECT name FROM scenarios")}
    numbered = (f"{name[: LONGEST_NAME - 6]} ({number})" for number in count(2))
    return name if name not in taken else next(other for other in numbered if other not in taken)


def _tidy(name: str) -> str:
    return " ".join(name.encode(errors="replace").decode().split())


def encoded(value: object) -> str:
    return json.dumps(planfile.encode(value), allow_nan=False, separators=(",", ":"))


def decoded(kind: type[_T], text: str) -> _T:
    try:
        return planfile.decode(kind, json.loads(text))
    except (KeyError, TypeError, ValueError, OverflowError) as error:
        raise InputError(f"This scenario is damaged and cannot be opened: {error}") from error
