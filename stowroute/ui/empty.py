"""What a page shows when it has nothing to show yet."""

from __future__ import annotations

from typing import NoReturn

import streamlit as st

from stowroute.actions import promises
from stowroute.common.result import Result
from stowroute.store import Scenario, Workspace
from stowroute.ui import navigation, state
from stowroute.ui.orders.draft import current_problem
from stowroute.ui.progress import show_status


def nothing_yet(heading: str, advice: str, button: str, page: str) -> NoReturn:
    with st.container(border=True, horizontal_alignment="center", vertical_alignment="center", height=280):
        st.subheader(heading, anchor=False, text_alignment="center")
        st.markdown(advice, text_alignment="center")
        if st.button(button, type="primary"):
            st.switch_page(page)
    st.stop()


def no_plan_yet(workspace: Workspace, advice: str) -> NoReturn:
    if current_problem(workspace) is None:
        nothing_yet("No plan yet", advice, "Start with the orders", navigation.ORDERS)
    nothing_yet("No plan yet", advice, "Plan the day", navigation.PLAN)


def require_plan(workspace: Workspace, advice: str) -> tuple[Scenario, Result]:
    """The open scenario and its plan, under a word on its solve. Ends the page if there is none."""
    if (scenario := state.scenario(workspace)) is None:
        no_plan_yet(workspace, advice)
    if show_status(workspace, scenario) and scenario.figures is None:
        st.stop()
    if scenario.figures is None:
        advice = "Its orders are saved. Solve it again, with changes if it needs any."
        nothing_yet("This scenario has no plan", advice, "Solve it again", navigation.WHAT_IF)
    return scenario, promises.result_of(workspace, scenario)
