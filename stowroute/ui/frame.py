"""What surrounds every page."""

from __future__ import annotations

import streamlit as st
from streamlit.navigation.page import Page

from stowroute.common.errors import InputError
from stowroute.jobs import QUEUE
from stowroute.jobs.solving import running_solve
from stowroute.ui import state
from stowroute.ui.access import signin
from stowroute.ui.orders.draft import show_drafts_in_address
from stowroute.ui.text import escape
from stowroute.ui.toolbar import toolbar


def run_framed(page: Page) -> None:
    QUEUE.warm_up()
    with toolbar(remembered=True):
        signin.sign_out_button()
    try:
        state.show_scenario_in_address()
        show_drafts_in_address()
        _point_to_running_solve()
        page.run()
    except InputError as error:
        st.error(escape(str(error)), icon=":material/error:")


def _point_to_running_solve() -> None:
    """Once, for someone who has come back after closing the tab."""
    if "greeted" not in st.session_state:
        st.session_state["greeted"] = True
        if (scenario := state.scenario()) and running_solve(QUEUE, scenario):
            st.toast(f"**{escape(scenario.name)}** is still being solved. Follow it on Plan or Routes.")
