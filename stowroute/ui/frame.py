"""What surrounds every page."""

from __future__ import annotations

import streamlit as st

from stowroute.common.errors import InputError
from stowroute.jobs import QUEUE
from stowroute.jobs.solving import running_solve
from stowroute.store import Workspace
from stowroute.ui import state
from stowroute.ui.access import signin
from stowroute.ui.text import escape
from stowroute.ui.toolbar import toolbar


def run_framed(workspace: Workspace, page: st.Page) -> None:
    QUEUE.warm_up()
    with toolbar(workspace):
        signin.sign_out_button()
    try:
        state.show_in_address(workspace)
        state.memory("greeted", lambda: _point_to_running_solve(workspace))
        while messages := state.tab().messages:
            st.toast(escape(messages.pop(0)), icon=":material/warning:", duration="infinite")
        _redraw_after_a_restart()
        page.run()
    except InputError as error:
        st.error(escape(str(error)), icon=":material/error:")


@st.fragment(run_every="12h")
def _redraw_after_a_restart() -> None:
    """A browser that reconnects asks for the page again only if it has a timed fragment.

    Until then the new session has no callbacks, so the next click or upload would do nothing.
    """


def _point_to_running_solve(workspace: Workspace) -> None:
    """For someone who has come back after closing the tab."""
    if (scenario := state.scenario(workspace)) and running_solve(QUEUE, scenario):
        st.toast(f"**{escape(scenario.name)}** is still being solved. Follow it on Plan or Routes.")
