"""The first thing that every page calls."""

from __future__ import annotations

import streamlit as st

from stowroute.hosting import access, visitors
from stowroute.hosting.access import LINK_PARAMETER
from stowroute.store import Workspace
from stowroute.ui.access import signin
from stowroute.ui.guest import show_shared


def is_planning() -> bool:
    return LINK_PARAMETER not in st.query_params and signin.is_planner()


def guard() -> Workspace:
    """Return the workspace, but only to a planner. Others get the password form or their link's page."""
    workspace = Workspace()
    if not is_planning():
        _show_to_others(workspace)
        st.stop()
    return workspace


def _show_to_others(workspace: Workspace) -> None:
    if visitors.local_address(st.context.headers) is None:
        st.error(
            "Stowroute was started without its access control, so it shows nothing. "
            "Start it with `stowroute app` or `streamlit run app.py`.",
            icon=":material/lock:",
        )
    elif visitors.lacks_password(st.context.headers):
        st.error(
            "Stowroute can be reached from other computers but has no planner password, so it shows nothing. "
            f"Set `{access.PASSWORD_VARIABLE}` and start it again, or open it at `127.0.0.1` only.",
            icon=":material/lock:",
        )
    elif LINK_PARAMETER in st.query_params:
        show_shared(workspace, st.query_params[LINK_PARAMETER])
    else:
        signin.password_form()
