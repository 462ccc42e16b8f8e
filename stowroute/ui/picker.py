"""A page's title, with the choice of scenario beside it."""

from __future__ import annotations

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from stowroute.store import Store
from stowroute.ui import state


def page_header(title: str) -> DeltaGenerator:
    """Returns the row, for the page's own buttons."""
    row = st.container(horizontal=True, vertical_alignment="center")
    row.title(title, anchor=False, width="stretch")
    opened = state.scenario()
    names = {scenario.id: scenario.name for scenario in Store().all()}
    if opened is not None and opened.id in names:
        key = f"choose instead of {opened.id} {opened.name}"
        row.selectbox(
            "Scenario",
            names,
            index=list(names).index(opened.id),
            format_func=names.__getitem__,
            key=key,
            on_change=lambda: state.open_scenario(st.session_state[key]),
            icon=":material/folder_open:",
            label_visibility="collapsed",
            width=380,
        )
    return row
