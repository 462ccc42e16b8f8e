"""The day being prepared. It lives outside any widget, so it survives a visit to other pages."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from uuid import uuid4

import streamlit as st

from solver import Vehicle
from stowroute.reading import demos
from stowroute.reading.choices import Choices, Upload
from stowroute.reading.day import Reading, read_day
from stowroute.reading.tables.grids import Grid

OWN = "own"


@dataclass
class Draft:
    name: str = ""
    uploads: tuple[Upload, ...] = ()
    first_choices: Choices = field(default_factory=Choices)
    routed: bool = True
    choices: Choices = field(init=False)
    edits: dict[str, Grid] = field(default_factory=dict)  # by table
    fleet: tuple[Vehicle, ...] | None = None  # as edited; None while untouched, empty while in error
    key: str = field(default_factory=lambda: uuid4().hex)  # a new one gives fresh widgets
    _last: tuple[object, Reading] | None = None

    def __post_init__(self) -> None:
        self.choices = self.first_choices

    @property
    def is_changed(self) -> bool:
        return bool(self.edits) or self.fleet is not None or self.choices != self.first_choices

    def read(self) -> Reading:
        """The same object until something changes."""
        given = (self.uploads, self.choices, dict(self.edits), self.fleet)
        if self._last is None or self._last[0] != given:
            with st.spinner("Reading the orders…"):
                status = st.empty()
                reading = read_day(
                    self.uploads,
                    self.choices,
                    name=self.name,
                    fleet=self.fleet,
                    edits=self.edits,
                    report=status.caption,
                    routed=self.routed,
                )
                self._last = given, reading
                status.empty()
        return self._last[1]

    def read_again(self) -> None:
        self._last = None

    def answer(self, option: str, key: str, value: str) -> None:
        self.choices = self.choices.answered(option, key, value)

    def add(self, upload: Upload) -> None:
        """A file takes the place of an earlier one with its name."""
        self._drop_edits(upload.name)
        by_name = {held.name: held for held in (*self.uploads, upload)}
        self.uploads = tuple(by_name.values())

    def remove(self, name: str) -> None:
        """What was said about the file goes with it, lest it be applied to tomorrow's."""
        self._drop_edits(name)
        self.uploads = tuple(upload for upload in self.uploads if upload.name != name)
        for option in ("encoding", "decimal", "sheet", "column"):
            kept = {k: v for k, v in getattr(self.choices, option).items() if not _is_about(k, name)}
            self.choices = replace(self.choices, **{option: kept})  # type: ignore[arg-type]

    def undo_changes(self) -> None:
        self.choices, self.edits, self.fleet, self.key = self.first_choices, {}, None, uuid4().hex

    def _drop_edits(self, file: str) -> None:
        self.edits = {source: grid for source, grid in self.edits.items() if not _is_about(source, file)}


def _is_about(key: str, file: str) -> bool:
    return key == file or key.startswith((f"{file} [", f"{file}:"))


def chosen() -> str:
    """The key of a demo day, or OWN."""
    return str(st.session_state.get("chosen day", demos.DEFAULT))


def choose(day: str) -> None:
    st.session_state["chosen day"] = day


def draft_of(day: str) -> Draft:
    """Each day keeps its own draft, so a look at a demo costs no upload or edit."""
    drafts: dict[str, Draft] = st.session_state.setdefault("drafts", {})
    if day not in drafts:
        drafts[day] = (
            Draft() if day == OWN else Draft(demos.DEMOS[day].title, demos.files(day), demos.CHOICES)
        )
    return drafts[day]
