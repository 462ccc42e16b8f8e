"""The corner of the menu bar, with the choice of units."""

from __future__ import annotations

from contextlib import suppress

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from stowroute.actions import firm
from stowroute.common.errors import InputError
from stowroute.store import Workspace
from stowroute.ui import state


def toolbar(workspace: Workspace | None = None) -> DeltaGenerator:
    """With a planner's `workspace`, the choice is part of the set-up. A guest's is not."""

    def remember() -> None:
        if workspace:
            state.act(firm.set_units, workspace, state.units().imperial)

    if workspace and not state.has_chosen_units():
        with suppress(InputError):  # the page will say what is wrong with the store
            if workspace.firm().value.settings.imperial:
                state.choose_units(imperial=True)
    bar = st.container(key="toolbar", horizontal=True, vertical_alignment="center", width="content")
    bar.segmented_control(
        "Units",
        ["Metric", "Imperial"],
        default="Metric",
        required=True,
        key=state.UNITS_KEY,
        on_change=remember,
        bind="query-params",
        label_visibility="collapsed",
    )
    return bar
