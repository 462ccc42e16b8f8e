"""The read-only link to one scenario."""

from __future__ import annotations

import streamlit as st

from planner.store import Store
from planner.ui.text import escape

LINK_PARAMETER = "share"


def show_shared(link: str) -> None:
    if (scenario := Store().linked(link)) is None:
        st.warning("This link is not valid. It may have been revoked; ask the planner for a new one.")
        return
    st.title(escape(scenario.name), anchor=False)
