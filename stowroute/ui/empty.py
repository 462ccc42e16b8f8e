"""What a page shows when it has nothing to show yet."""

from __future__ import annotations

from typing import NoReturn

import streamlit as st

from stowroute.common.result import Result
from stowroute.store import Scenario, Store
from stowroute.ui import navigation, state
from stowroute.ui.progress import show_status


def nothing_yet(heading: str, advice: str, button: str, page: str) -> NoReturn:
    with st.container(border=True, horizontal_alignment="center", vertical_alignment="center", height=280):
        st.subheader(heading, anchor=False, text_alignment="center")
        st.markdown(advice, text_alignment="center")
        if st.button(button, type="primary"):
            st.switch_page(page)
    st.stop()


def no_plan_yet(advice: str) -> NoReturn:
    if state.problem() is None:
        nothing_yet("No plan yet", advice, "Start with the orders", navigation.ORDERS)
    nothing_yet("No plan yet", advice, "Plan the day", navigation.PLAN)


def require_plan(advice: str) -> tuple[Scenario, Result]:
    """The open scenario and its plan, under a word on its solve. Ends the page if there is none."""
    if (scenario := state.scenario()) is None:
        no_plan_yet(advice)
    if show_status(scenario) and scenario.figures is None:
        st.stop()
    if scenario.figures is None:
        advice = "Its orders are saved. Solve it again, with changes if it needs any."
        nothing_yet("This scenario has no plan", advice, "Solve it again", navigation.WHAT_IF)
    return scenario, Store().result(scenario)
