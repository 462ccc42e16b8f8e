"""The read-only link to one scenario: making it, and what it opens."""

from __future__ import annotations

from urllib.parse import urlencode, urlsplit

import streamlit as st

from stowroute.common.errors import InputError
from stowroute.common.hosts import is_loopback
from stowroute.store import Scenario, Store
from stowroute.ui import state
from stowroute.ui.day import day_in_words
from stowroute.ui.downloads import download_menu
from stowroute.ui.plan_view import show_plan
from stowroute.ui.text import escape
from stowroute.ui.toolbar import toolbar

LINK_PARAMETER = "share"
_SECONDS_BETWEEN_CHECKS = 3


def share_menu(scenario: Scenario) -> None:
    with st.popover("Share", icon=":material/share:"), st.container(width=440):
        st.markdown("Anyone with the link can see and download this one scenario, and change nothing.")
        if scenario.link is None:
            st.button("Create a read-only link", type="primary", on_click=Store().share, args=(scenario.id,))
            return
        address = _address(scenario.link)
        st.code(address, language=None, wrap_lines=True)
        if is_loopback(urlsplit(address).hostname):
            remedy = (
                "send them the report, or serve the app with `stowroute app --host` and a planner password."
                if is_loopback(st.get_option("server.address"))
                else "put this computer's name at the start of it."
            )
            st.caption(f"This address works only on this computer. To reach someone else, {remedy}")
        st.button("Revoke the link", icon=":material/link_off:", on_click=Store().revoke, args=(scenario.id,))


def show_shared(link: str) -> None:
    toolbar()
    try:
        scenario = Store().linked(link)
        result = Store().result(scenario) if scenario else None
    except InputError:  # its message may name files on the server
        st.error("This plan cannot be opened. Please tell the planner who sent you the link.")
        return
    if scenario is None or result is None:
        st.warning("This link is not valid. It may have been revoked; ask the planner for a new one.")
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.title(escape(scenario.name), anchor=False, width="stretch")
        st.badge("Read-only", icon=":material/visibility:", color="gray")
        download_menu(scenario, result, allowed=lambda: Store().linked(link) is not None)
    st.caption(escape(day_in_words(result.problem, state.units(scenario))))
    if scenario.note or not scenario.finished:
        st.warning("The search did not run to its end. This is the best plan that it had found.")
    show_plan(result, key=scenario.id, locked=scenario.locked, read_only=True)
    _close_once_revoked(link)


@st.fragment(run_every=_SECONDS_BETWEEN_CHECKS)
def _close_once_revoked(link: str) -> None:
    try:
        if Store().linked(link) is not None:
            return
    except InputError:
        pass  # the whole page says so, without the details
    st.rerun()


def _address(link: str) -> str:
    here = urlsplit(st.context.url or "")
    parameters = {LINK_PARAMETER: link}
    if state.units().imperial:
        parameters[state.UNITS_KEY] = "Imperial"
    return here._replace(path=here.path.rpartition("/")[0] + "/", query=urlencode(parameters)).geturl()
