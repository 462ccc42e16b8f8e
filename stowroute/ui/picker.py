"""A page's title, with the choice of scenario beside it."""

from __future__ import annotations

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from stowroute.store import Workspace
from stowroute.ui import state
from stowroute.ui.controls import bound


def page_header(workspace: Workspace, title: str) -> DeltaGenerator:
    """Returns the row, for the page's own buttons."""
    row = st.container(horizontal=True, vertical_alignment="center")
    row.title(title, anchor=False, width="stretch")
    opened = state.scenario(workspace)
    names = {scenario.id: scenario.label for scenario in workspace.scenarios.all()}
    if opened is not None and opened.id in names:
        row.selectbox(
            "Scenario",
            names,
            format_func=names.__getitem__,
            icon=":material/folder_open:",
            label_visibility="collapsed",
            width=380,
            **bound(
                f"choose instead of {opened.id} {opened.label}",
                opened.id,
                partial(_choose, workspace, opened.id),
            ),
        )
    return row


def _choose(workspace: Workspace, drawn: str, chosen: str) -> None:
    """Once a button has opened another scenario, the browser may still report the old list's value."""
    if chosen != drawn:
        state.act(state.open_scenario, workspace, chosen)
