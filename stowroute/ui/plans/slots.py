"""Promising slots to the customers, and the list that tells them."""

from __future__ import annotations

from typing import Any

import streamlit as st

from stowroute.actions import promises
from stowroute.common.result import Result
from stowroute.jobs import QUEUE
from stowroute.jobs.solving import running_solve
from stowroute.reading.findings import some
from stowroute.store import Scenario, Workspace
from stowroute.ui import state
from stowroute.ui.controls import reported
from stowroute.ui.plans.downloads import orders_download
from stowroute.ui.text import escape

_USUAL_MINUTES = 120
_LENGTH = "slot length"


def slots_panel(workspace: Workspace, scenario: Scenario, result: Result) -> None:
    if running_solve(QUEUE, scenario):
        st.caption("Slots can be promised once the search has ended.")
    elif result.plan.now is not None:
        _under_way(workspace, scenario, result)
    elif not (minutes := result.plan.slot_minutes):
        st.markdown(
            "Give each stop a slot on round times. It then holds through late orders, moves and re-plans."
        )
        with st.container(horizontal=True, vertical_alignment="bottom"):
            st.number_input("Slot length (minutes)", 15, 720, _USUAL_MINUTES, 30, width=180, key=_LENGTH)
            # Read at the click: a length that was typed just before it has not been drawn yet.
            _button(
                "Promise slots",
                lambda: promises.promise_slots(workspace, scenario, reported(_LENGTH)),
                is_primary=True,
            )
    elif promises.are_withdrawn(result, (day := workspace.day_of_scenario(scenario)).value):
        st.markdown("This plan has slots, but they were withdrawn in another plan of its day.")
        with st.container(horizontal=True):
            _button("Promise them again", promises.mark_told, workspace, scenario, day)
            _button("Withdraw the slots", promises.withdraw_slots, workspace, scenario)
    else:
        st.markdown(
            f"Slots of {state.units(scenario).duration(minutes)} are promised. The list has a row "
            "for each order."
        )
        with st.container(horizontal=True):
            orders_download(workspace, scenario)
            if result.plan.broken_slots:
                _button("They have been told", promises.mark_told, workspace, scenario, day)
            _button("Withdraw the slots", promises.withdraw_slots, workspace, scenario)


def _under_way(workspace: Workspace, scenario: Scenario, result: Result) -> None:
    st.markdown(
        "This day is under way, so slots can no longer be promised or withdrawn. "
        "From now keeps those that were promised, and names each one that it cannot."
    )
    with st.container(horizontal=True):
        orders_download(workspace, scenario)
        if result.plan.broken_slots:
            day = workspace.day_of_scenario(scenario)
            _button("They have been told", promises.mark_told, workspace, scenario, day)


def _button(label: str, *action: Any, is_primary: bool = False) -> None:
    st.button(label, type="primary" if is_primary else "tertiary", on_click=state.act, args=action)


def warn_of_missed_promises(workspace: Workspace, scenario: Scenario, result: Result) -> None:
    """A plan with slots names them by itself."""
    if missed := promises.missed_by(workspace, scenario):
        units, customers = state.units(scenario), result.problem.customers_by_id
        named = (
            f"{customers[name].label} ({' and '.join(units.window(*slot) for slot in slots)})"
            for name, slots in missed.items()
        )
        st.warning(
            escape(f"This plan does not keep the slots that were promised for its day to {some(named)}.")
        )
