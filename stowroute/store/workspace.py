"""All that is stored in one folder: the firm, its days and drafts, loading jobs and scenarios."""

from __future__ import annotations

import datetime as dt
import hashlib
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import Any

from solver import Problem
from stowroute.common.paths import user_home
from stowroute.reading import demos
from stowroute.reading.choices import Upload
from stowroute.reading.setup import Setup
from stowroute.store.days import Day, order_keys, short_digest
from stowroute.store.documents import Documents, Stored
from stowroute.store.drafts import LOADING, ORDERS, Draft, File
from stowroute.store.firm import Firm, Products, setup_of
from stowroute.store.key_values import KeyValues
from stowroute.store.last_load import LastLoad
from stowroute.store.scenarios import Scenario, Store

FIRM, PRODUCTS, DAY, FORM = "firm", "products", "day/", "form/"
_UNDATED, _UPLOAD = f"{DAY}undated ", "upload/"
_DAYS_KEPT, _DRAFTS_KEPT, _CHANGES_KEPT = 35, 30, 200


@dataclass(frozen=True)
class Workspace:
    """A front end makes one and passes it on. It holds nothing itself, so any thread may use it."""

    folder: Path = field(default_factory=user_home)

    @property
    def scenarios(self) -> Store:
        return Store(self.folder / "scenarios.sqlite3")

    @property
    def documents(self) -> Documents:
        return Documents(self.scenarios.path)

    @property
    def kept(self) -> KeyValues:
        return KeyValues(self.scenarios.path)

    @property
    def last_load(self) -> LastLoad:
        return LastLoad(self.folder / "loading.json")

    def firm(self) -> Stored[Firm]:
        return self.documents.read(FIRM, Firm())

    def products(self) -> Stored[Products]:
        return self.documents.read(PRODUCTS, Products())

    def setup(self) -> Setup:
        return setup_of(self.firm().value, self.products().value)

    def draft(self, name: str) -> Stored[Draft]:
        """Its name is `ORDERS` or `LOADING`, and then a demo's key or any other id."""
        demo = demos.DEMOS.get(key := name.partition("/")[2])
        return self.documents.read(name, Draft(demo=key, choices=demo.choices) if demo else Draft())

    def own_drafts(self, kind: str) -> list[str]:
        """The names of those with the planner's files, the latest upload first."""
        return [name for name in self.documents.names(kind) if name.endswith(".own")]

    def document(self, name: str) -> Stored[Any]:
        if name.startswith((ORDERS, LOADING)):
            return self.draft(name)
        return self.documents.read(name, {FIRM: Firm(), PRODUCTS: Products()}.get(name, Day()))

    def day(self, name: str) -> Stored[Day]:
        return self.documents.read(name, Day())

    def days(self) -> list[Stored[Day]]:
        return [self.day(name) for name in self.documents.names(DAY)]

    def day_of(self, problem: Problem, draft: str = "") -> Stored[Day]:
        """Without a date, it is the day of that draft, or a recent one most of whose orders it still has."""
        if problem.date:
            return self.day(DAY + problem.date)
        recent = [self.day(name) for name in self.documents.names(_UNDATED)[:_DRAFTS_KEPT]]
        if own := next((day for day in recent if draft and day.value.draft == draft), None):
            return own
        keys = order_keys(problem)
        wanted = set(keys)
        for day in recent:
            if 2 * len(wanted.intersection(day.value.order_keys)) > len(day.value.order_keys):
                return day
        return self.documents.read(_UNDATED + short_digest("".join(keys)), Day(order_keys=keys))

    def day_of_scenario(self, scenario: Scenario) -> Stored[Day]:
        """One that was imported, or saved by an earlier release, goes by its orders."""
        if scenario.day and (day := self.day(scenario.day)).revision:
            return day
        return self.day_of(self.scenarios.inputs(scenario.id)[0])

    def keep_file(self, upload: Upload, number: int) -> File:
        digest = hashlib.sha256(upload.data).hexdigest()
        self.kept.write(_UPLOAD + digest, upload.data)
        return File(digest, number)

    def uploads(self, draft: Draft) -> tuple[Upload, ...]:
        if draft.demo:
            return demos.files(draft.demo)
        return tuple(Upload(name, _content(self.kept, file.digest)) for name, file in draft.files.items())

    def delete_old_drafts(self) -> None:
        """And their files. The latest stay, as do those of days to come."""
        ahead = [name for name in self.documents.names(DAY) if f"{DAY}{dt.date.today()}" <= name < _UNDATED]
        wanted = {self.day(name).value.draft for name in ahead}
        old = {name for kind in (ORDERS, LOADING) for name in self.own_drafts(kind)[_DRAFTS_KEPT:]} - wanted
        old.update(self.documents.names(FORM))
        self.documents.delete_old(old, _DAYS_KEPT * 24 * 3600, _CHANGES_KEPT)
        # The last files may belong to an upload that another tab has not finished.
        files = self.kept.names(_UPLOAD)[:-_DRAFTS_KEPT]
        in_use = self.documents.digests()
        self.kept.delete([name for name in files if name.removeprefix(_UPLOAD) not in in_use])


@lru_cache(maxsize=8)
def _content(kept: KeyValues, digest: str) -> bytes:
    return kept.read(_UPLOAD + digest) or b""
