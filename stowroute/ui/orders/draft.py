"""A draft as a page shows it. Its widgets act on what was drawn, whatever is stored by the next click."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from solver import Problem
from stowroute.actions import answers
from stowroute.actions.open_draft import OpenDraft
from stowroute.reading.day import Reading
from stowroute.store import Workspace
from stowroute.ui import state


class ShownDraft:
    def __init__(self, seen: OpenDraft) -> None:
        self.seen, self.key, self.workspace = seen, seen.name, seen.workspace

    def do(self, action: Callable[..., object], *arguments: Any) -> None:
        """The same click may bring a second action, which has then seen the first."""
        state.act(action, self.seen, *arguments)
        self.seen = self.seen.now()

    def answer(self, option: str, key: str, value: Any) -> None:
        self.answer_all((option, key, value))

    def answer_all(self, *given: answers.Answer) -> None:
        self.do(answers.answer, *(each for each in given if each[0] != "date"))
        for date in (value for option, _, value in given if option == "date"):
            self.do(lambda seen, date: state.open_draft_in_tab(answers.choose_date(seen, date)), date)

    def read(self) -> Reading:
        reader = state.reader(self.seen)
        if reader.has_read(self.seen):
            return reader.read(self.seen)
        status: DeltaGenerator | None = None

        def report(words: str) -> None:
            """It takes a place only if need be: all that follows is mounted anew when it goes again."""
            nonlocal status
            status = status or st.empty()
            status.caption(words)

        with st.spinner("Reading the orders…"):
            reading = reader.read(self.seen, report)
        if status:
            status.empty()
        return reading


def current_draft(workspace: Workspace) -> ShownDraft | None:
    """None for a demo that this tab has not looked at: the open scenario is then the current day."""
    seen = state.draft(workspace)
    return ShownDraft(seen) if state.tab().has_chosen_day or not seen.is_demo else None


def current_problem(workspace: Workspace) -> Problem | None:
    if draft := current_draft(workspace):
        return draft.read().problem
    opened = state.scenario(workspace)
    return workspace.scenarios.inputs(opened.id)[0] if opened else None
