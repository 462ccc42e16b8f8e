"""How a what-if turned out."""

from __future__ import annotations

import streamlit as st

from stowroute.common.errors import InputError
from stowroute.common.result import Result
from stowroute.scenarios.comparing import change_in_words
from stowroute.store import Scenario, Store
from stowroute.ui import navigation, state
from stowroute.ui.text import escape


def show_change_from_origin(scenario: Scenario, result: Result) -> None:
    origin = Store().get(scenario.origin) if scenario.origin and scenario.finished else None
    if origin is None:
        return
    try:
        change = change_in_words(Store().result(origin), result, state.units(scenario))
    except InputError:  # an origin with no usable plan must not hide this one
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"Against **{escape(origin.name)}**: {escape(change)}.", width="content")
        if st.button("Compare the two", icon=":material/compare_arrows:", type="tertiary"):
            state.set_compared([origin.id, scenario.id])
            st.switch_page(navigation.COMPARE)
