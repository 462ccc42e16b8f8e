"""The first thing that every page calls."""

from __future__ import annotations

import streamlit as st

from stowroute.hosting import access, downloads, uploads
from stowroute.ui import navigation, signin
from stowroute.ui.guest import show_shared
from stowroute.ui.sharing import LINK_PARAMETER


def is_planning() -> bool:
    return LINK_PARAMETER not in st.query_params and signin.is_planner()


def guard() -> None:
    """Return only for a planner. Anyone else gets the password form or their link's scenario."""
    uploads.install()
    downloads.install()
    if not navigation.is_installed():
        # Until app.py has run once, Streamlit runs the files in pages/ by themselves.
        navigation.install(menu=False)
        st.rerun()
    if is_planning():
        signin.allow_files()
        return
    if signin.is_misconfigured():
        st.error(
            "Stowroute can be reached from other computers but has no planner password, so it shows nothing. "
            f"Set `{access.PASSWORD_VARIABLE}` and start it again, or open it at `127.0.0.1` only.",
            icon=":material/lock:",
        )
    elif LINK_PARAMETER in st.query_params:
        show_shared(st.query_params[LINK_PARAMETER])
    else:
        signin.password_form()
    st.stop()
