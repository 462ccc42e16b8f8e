"""The corner of the menu bar, with the choice of units."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from stowroute.common.errors import InputError
from stowroute.store import saved_setup
from stowroute.ui import state


def _remember_units() -> None:
    saved_setup.save(replace(saved_setup.setup(), imperial=state.units().imperial))


def toolbar(*, remembered: bool = False) -> DeltaGenerator:
    """A planner's choice is part of the set-up; a guest's is not."""
    if remembered and state.UNITS_KEY not in {*st.session_state, *st.query_params}:
        with suppress(InputError):  # the page will say what is wrong with the store
            if saved_setup.setup().imperial:
                st.session_state[state.UNITS_KEY] = "Imperial"
    bar = st.container(key="toolbar", horizontal=True, vertical_alignment="center", width="content")
    bar.segmented_control(
        "Units",
        ["Metric", "Imperial"],
        default="Metric",
        required=True,
        key=state.UNITS_KEY,
        on_change=_remember_units if remembered else None,
        bind="query-params",
        label_visibility="collapsed",
    )
    return bar
