"""The password form, and the cookie that spares a planner typing it after each reload."""

from __future__ import annotations

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from stowroute.common.errors import InputError
from stowroute.hosting import access, downloads, uploads

_DOORMAN = access.Doorman()


def is_misconfigured() -> bool:
    exposed = access.is_exposed(st.get_option("server.address"), st.context.headers.get("Host"))
    return exposed and not access.password()


def is_planner() -> bool:
    return _DOORMAN.admits(_shown_pass()) if access.password() else not is_misconfigured()


def allow_files() -> None:
    """Uploads and downloads, for as long as this visitor stays signed in."""
    if visit := get_script_run_ctx():
        shown = _shown_pass()

        def is_signed_in() -> bool:
            return not access.password() or _DOORMAN.admits(shown)

        uploads.admit(visit.session_id, is_signed_in)
        downloads.admit(is_signed_in)


def password_form() -> None:
    with st.container(horizontal_alignment="center"), st.form("sign in", width=420):
        st.header("Sign in", anchor=False)
        guess = st.text_input("Planner password", type="password", autocomplete="current-password")
        if st.form_submit_button("Sign in", type="primary", width="stretch"):
            try:
                st.session_state["pass"] = _DOORMAN.sign_in(guess)
            except InputError as error:
                st.error(str(error))
            else:
                st.rerun()


def sign_out_button() -> None:
    if issued := st.session_state.get("pass"):
        # Streamlit can read cookies but not set them.
        cookie = f"{_cookie_name()}={issued}; path=/; max-age={access.PASS_SECONDS}; samesite=strict"
        secure = "(location.protocol === 'https:' ? '; secure' : '')"
        script = f"<script>document.cookie = '{cookie}' + {secure}</script>"
        st.html(script, unsafe_allow_javascript=True, width="content")
    if access.password():
        st.button("Sign out", type="tertiary", on_click=_sign_out)


def _sign_out() -> None:
    _DOORMAN.sign_out(_shown_pass())
    st.session_state.clear()


def _shown_pass() -> str | None:
    return st.session_state.get("pass") or st.context.cookies.get(_cookie_name())


def _cookie_name() -> str:
    return f"stowroute_{st.get_option('server.port')}"  # browsers share cookies between ports
