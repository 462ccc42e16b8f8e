"""Promising slots to the customers, and the list that tells them."""

from __future__ import annotations

import streamlit as st

from stowroute.common.errors import InputError
from stowroute.common.result import Result
from stowroute.jobs import QUEUE
from stowroute.jobs.solving import running_solve
from stowroute.scenarios.moving import promise
from stowroute.store import Scenario, Store
from stowroute.ui import state
from stowroute.ui.downloads import orders_download
from stowroute.ui.text import escape

_USUAL_MINUTES = 120


def slots_panel(scenario: Scenario, result: Result) -> None:
    if running_solve(QUEUE, scenario):
        st.caption("Slots can be promised once the search has ended.")
    elif not (minutes := result.plan.slot_minutes):
        st.markdown(
            "Give each stop a slot on round times. It then holds through late orders, moves and re-plans."
        )
        with st.container(horizontal=True, vertical_alignment="bottom"):
            length = st.number_input("Slot length (minutes)", 15, 720, _USUAL_MINUTES, 30, width=180)
            _button("Promise slots", scenario, length, is_primary=True)
    else:
        st.markdown(
            f"Slots of {state.units(scenario).duration(minutes)} are promised. The list has a row "
            "for each order."
        )
        with st.container(horizontal=True):
            orders_download(scenario, result)
            if result.plan.broken_slots:
                _button("They have been told", scenario, minutes)
            _button("Withdraw the slots", scenario, None)


def _button(label: str, scenario: Scenario, minutes: float | None, is_primary: bool = False) -> None:
    if st.button(label, type="primary" if is_primary else "tertiary", key=f"{label} {scenario.revision}"):
        try:
            promise(Store(), scenario, minutes)
        except InputError as error:
            st.error(escape(str(error)))
        else:
            st.rerun()
