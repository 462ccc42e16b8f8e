"""The day being prepared. It lives outside any widget, and in the store, so it survives a reload."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any
from uuid import uuid4

import streamlit as st

from solver import Vehicle
from stowroute.reading import demos
from stowroute.reading.choices import Choices, Kind, Upload
from stowroute.reading.contents.customers.addresses import Report
from stowroute.reading.day import Reading, read_day
from stowroute.reading.findings import Findings, Remedy
from stowroute.reading.opening import kinds_held, open_files, superseded
from stowroute.reading.setup import HABITS, lasting
from stowroute.reading.tables.grids import Grid
from stowroute.store import drafts, key_values, saved_setup
from stowroute.store.drafts import FleetRows, Work

OWN = "own"
_CHOSEN = "chosen day"
_PARAMETERS = {True: "draft", False: "boxes"}  # with and without routes


@dataclass
class Draft:
    name: str = ""
    uploads: tuple[Upload, ...] = ()
    first_choices: Choices = field(default_factory=Choices)
    routed: bool = True
    kept_as: str = ""  # its name in the store
    is_own: bool = False  # the firm's set-up applies
    choices: Choices = field(init=False)
    edits: dict[str, Grid] = field(default_factory=dict)  # by table
    fleet: tuple[Vehicle, ...] | None = None  # as edited; None while untouched, empty while in error
    fleet_rows: FleetRows | None = None  # while in error
    version: str = ""  # in the store. It stands in the address, so each tab keeps its own through a reload
    key: str = field(default_factory=lambda: uuid4().hex)  # a new one gives fresh widgets
    _last: tuple[object, Reading] | None = None
    _saved: Work | None = None

    def __post_init__(self) -> None:
        self.choices = self.first_choices
        if work := drafts.read(self.kept_as, st.query_params.get(self._parameter, "")):
            self.fleet_rows = work.fleet_rows
            self.choices, self.edits, self.fleet = work.choices, dict(work.edits), work.fleet
            self.uploads = work.uploads if self.is_own else self.uploads
        self._saved = self._work()

    @property
    def _parameter(self) -> str:
        return _PARAMETERS[self.routed]

    def show_in_address(self) -> None:
        """A draft that was only opened gets a version too, or a reload would show another tab's."""
        if not self.version and (self.is_changed or (self.is_own and self.uploads)):
            self.version = drafts.save(self.kept_as, self._work(), is_latest=False)
        if not self.version:
            st.query_params.pop(self._parameter, None)
        elif st.query_params.get(self._parameter) != self.version:
            st.query_params[self._parameter] = self.version

    def _work(self) -> Work:
        return Work(
            self.uploads if self.is_own else (),
            self.choices,
            dict(self.edits),
            self.fleet,
            self.fleet_rows if self.fleet == () else None,
        )

    def keep(self) -> None:
        if (work := self._work()) != self._saved:
            self.version, self._saved = drafts.save(self.kept_as, work), work
            self.show_in_address()

    @property
    def is_changed(self) -> bool:
        return bool(self.edits) or self.fleet is not None or self.choices != self.first_choices

    def read(self, *, quietly: bool = False) -> Reading:
        """The same object until something changes. A callback reads quietly, or it would shift the page."""
        self.keep()
        setup = saved_setup.setup() if self.is_own else None
        given = (self._work(), setup)
        if self._last is None or self._last[0] != given:
            self._last = given, self.read_with(self.choices) if quietly else self._read_with_spinner()
        return self._last[1]

    def _read_with_spinner(self) -> Reading:
        with st.spinner("Reading the orders…"):
            status = st.empty()
            reading = self.read_with(self.choices, status.caption)
            status.empty()
        return reading

    def read_with(self, choices: Choices, report: Report = lambda _: None) -> Reading:
        return read_day(
            self.uploads,
            choices,
            name=self.name,
            fleet=self.fleet,
            edits=self.edits,
            report=report,
            routed=self.routed,
            setup=saved_setup.setup() if self.is_own else None,
            strict=True,
        )

    @property
    def files_digest(self) -> str:
        return drafts.digest("".join(drafts.digest(upload.data) for upload in self.uploads).encode())

    def read_again(self) -> None:
        self._last = None

    def answer(self, option: str, key: str, value: object) -> None:
        self.choices = self.choices.answered(option, key, value)

    def estimate(self, articles: Iterable[str]) -> None:
        """Only these, or one that is mistyped later would be guessed at with no question."""
        wanted = (*self.choices.estimate_only, *articles)
        self.choices = replace(self.choices, estimate=True, estimate_only=wanted)

    def apply(self, remedy: Remedy) -> None:
        if any(option == "estimate" for option, *_ in remedy.steps):
            self.choices = replace(self.choices, estimate_only=())
        for step in remedy.steps:
            self.answer(*step)

    def add(self, uploads: Sequence[Upload]) -> None:
        """A file takes the place of an earlier one with its name, or with the same kind of table."""
        names = {upload.name for upload in uploads}
        for name in names:
            self._drop_edits(name)
        earlier = [upload for upload in self.uploads if upload.name not in names]
        held = kinds_held([*earlier, *uploads], self.choices, saved_setup.setup()) if earlier else {}
        outdated = superseded(earlier, uploads, held)
        if outdated or len(earlier) < len(self.uploads):
            staying = {kind for name in held.keys() - {*names, *outdated} for kind in held[name]}
            self._leave_to_the_setup(staying)
        if any(Kind.ITEMS in kinds for name, kinds in held.items() if name in names) or not earlier:
            self.choices = replace(
                self.choices,
                off_road=(),
                skip_bad_rows=False,
                estimate=False,
                estimate_only=(),
                noted=lasting(self.choices.noted),
            )
        for name in outdated:
            self.remove(name)
        self.uploads = tuple({upload.name: upload for upload in (*self.uploads, *uploads)}.values())
        self.choices = replace(self.choices, date=None)

    def add_as(self, upload: Upload, kind: Kind) -> None:
        """Its first table, whatever that looks like."""
        self.uploads = (*(other for other in self.uploads if other.name != upload.name), upload)
        files, _ = open_files([upload], self.choices, saved_setup.setup(), Findings())
        for grid in (grid for _, grids in files for grid in grids[:1]):
            self.answer("sheet", grid.source, kind.value)

    def _leave_to_the_setup(self, staying: set[Kind]) -> None:
        """What it has learned need not be held here, where it would overrule the new files.

        An edit to a kind of table that is `staying` is kept, or the old file would undo it.
        """
        setup = saved_setup.setup()
        learned: dict[str, Any] = {
            name: None for name in HABITS if getattr(self.choices, name) == getattr(setup.habits, name)
        }
        self.choices = replace(self.choices, **learned, depot=None if setup.depots else self.choices.depot)
        if self.fleet == setup.fleet and Kind.FLEET not in staying:
            self.fleet, self.key = None, uuid4().hex

    def remove(self, name: str) -> None:
        """What was said about the file goes with it, lest it be applied to tomorrow's."""
        self._drop_edits(name)
        self.uploads = tuple(upload for upload in self.uploads if upload.name != name)
        for option in ("encoding", "decimal", "sheet", "column", "hidden_rows"):
            rest = {k: v for k, v in getattr(self.choices, option).items() if not _is_about(k, name)}
            self.choices = replace(self.choices, **{option: rest})  # type: ignore[arg-type]

    def forget_answers(self) -> None:
        """With the last file. The trucks and the currency were not about it."""
        self.choices, self.edits = replace(self.first_choices, currency=self.choices.currency), {}

    def undo_changes(self) -> None:
        self.choices, self.edits, self.fleet, self.key = self.first_choices, {}, None, uuid4().hex

    def _drop_edits(self, file: str) -> None:
        self.edits = {source: grid for source, grid in self.edits.items() if not _is_about(source, file)}


def _is_about(key: str, file: str) -> bool:
    return key == file or key.startswith((f"{file} [", f"{file}:"))


def chosen() -> str:
    """The key of a demo day, or OWN."""
    if _CHOSEN not in st.session_state:
        in_address = drafts.name_of(st.query_params.get(_PARAMETERS[True], ""))
        last = in_address or (key_values.read(_CHOSEN) or b"").decode()
        is_there = last in demos.DEMOS or (last == OWN and draft_of(OWN).uploads)
        st.session_state[_CHOSEN] = last if is_there else demos.DEFAULT
    return str(st.session_state[_CHOSEN])


def choose(day: str) -> None:
    st.session_state[_CHOSEN] = day
    key_values.write(_CHOSEN, day.encode())


def show_drafts_in_address() -> None:
    """Streamlit empties the address with each change of page."""
    if _CHOSEN in st.session_state or _PARAMETERS[True] in st.query_params:
        draft_of(chosen()).show_in_address()
    if OWN in st.session_state.get("drafts without routes", ()) or _PARAMETERS[False] in st.query_params:
        draft_of(OWN, routed=False).show_in_address()


def draft_of(day: str, *, routed: bool = True) -> Draft:
    """Each day keeps its own draft, so a look at a demo costs no upload or edit. So does Fewest trucks."""
    known: dict[str, Draft] = st.session_state.setdefault("drafts" if routed else "drafts without routes", {})
    if day not in known:
        name = day if routed else f"{day} without routes"
        if demo := demos.DEMOS.get(day):
            known[day] = Draft(demo.title, demos.files(day), demo.choices, routed, name)
        else:
            known[day] = Draft(routed=routed, kept_as=name, is_own=True)
    return known[day]
