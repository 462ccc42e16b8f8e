"""The corner of the menu bar, with the choice of units."""

from __future__ import annotations

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from stowroute.ui import state


def toolbar() -> DeltaGenerator:
    bar = st.container(key="toolbar", horizontal=True, vertical_alignment="center", width="content")
    bar.segmented_control(
        "Units",
        ["Metric", "Imperial"],
        default="Metric",
        required=True,
        key=state.UNITS_KEY,
        bind="query-params",
        label_visibility="collapsed",
    )
    return bar
