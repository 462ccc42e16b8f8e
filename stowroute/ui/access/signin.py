"""The password form, and the cookie that shows a planner's sign-in after a reload and with each file."""

from __future__ import annotations

import streamlit as st

from stowroute.common.errors import InputError
from stowroute.hosting import access, visitors
from stowroute.hosting.visitors import SIGN_INS

_TOKEN_KEY = "sign-in token"


def is_planner() -> bool:
    return visitors.is_planner(st.context.headers, _token())


def password_form() -> None:
    with st.container(horizontal_alignment="center"), st.form("sign in", width=420):
        st.header("Sign in", anchor=False)
        guess = st.text_input("Planner password", type="password", autocomplete="current-password")
        if st.form_submit_button("Sign in", type="primary", width="stretch"):
            try:
                st.session_state[_TOKEN_KEY] = SIGN_INS.sign_in(guess)
            except InputError as error:
                st.error(str(error))
            else:
                st.rerun()


def sign_out_button() -> None:
    if issued := st.session_state.get(_TOKEN_KEY):
        # Streamlit can read cookies but not set them.
        cookie = f"{visitors.cookie_name()}={issued}; path=/; max-age={access.SIGN_IN_SECONDS}"
        secure = "(location.protocol === 'https:' ? '; secure' : '')"
        script = f"<script>document.cookie = '{cookie}; samesite=strict' + {secure}</script>"
        st.html(script, unsafe_allow_javascript=True, width="content")
    if access.password():
        st.button("Sign out", type="tertiary", on_click=_sign_out)


def _sign_out() -> None:
    SIGN_INS.sign_out(_token())
    st.session_state.clear()


def _token() -> str | None:
    return st.session_state.get(_TOKEN_KEY) or st.context.cookies.get(visitors.cookie_name())
