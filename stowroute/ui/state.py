"""What a visitor is working on: the orders to plan, the open scenario, and the units on screen."""

from __future__ import annotations

import time
from dataclasses import replace

import streamlit as st

from solver import Problem
from stowroute.common.result import Result
from stowroute.common.units import IMPERIAL, METRIC, UNITLESS, Units
from stowroute.store import Scenario, Store, key_values
from stowroute.ui.orders.draft import OWN, chosen, draft_of

UNITS_KEY = "units"  # also the URL parameter that carries the choice through a reload
_LAST_OPENING = "last opening"


def problem() -> Problem | None:
    """The orders from the Orders page or, before it has been visited, the uploaded ones or the open
    scenario's.
    """
    if "problem" in st.session_state:
        shown: Problem | None = st.session_state["problem"]
        return shown
    if chosen() == OWN:
        return draft_of(OWN).read().problem
    opened = scenario()
    return Store().inputs(opened.id)[0] if opened else None


def set_problem(shown: Problem | None) -> None:
    st.session_state["problem"] = shown


def scenario() -> Scenario | None:
    """The open scenario. It stands in the address, so each tab keeps its own through a reload."""
    store = Store()
    opened = (
        store.get(st.session_state.get("scenario") or st.query_params.get("scenario", ""))
        or store.last_opened()
    )
    if opened is not None:
        st.session_state["scenario"] = opened.id
    return opened


def show_scenario_in_address() -> None:
    if (opened := scenario()) and st.query_params.get("scenario") != opened.id:
        st.query_params["scenario"] = opened.id


def open_scenario(scenario_id: str) -> None:
    st.session_state["scenario"] = scenario_id
    st.session_state.pop("compared", None)
    Store().mark_opened(scenario_id)
    key_values.write(_LAST_OPENING, repr(time.time()).encode())


def saved_meanwhile() -> Scenario | None:
    """What the command line has saved since a scenario was last opened in the app."""
    newest = Store().last_opened()
    is_new = newest and newest.figures and newest.created > float(key_values.read(_LAST_OPENING) or 0)
    return newest if is_new else None


def compared() -> list[str]:
    """The ids of the scenarios that were last put side by side, unless another has been opened since."""
    return list(st.session_state.get("compared", ()))


def set_compared(scenario_ids: list[str]) -> None:
    st.session_state["compared"] = scenario_ids


def result() -> Result | None:
    """The open scenario's checked plan, if it has one."""
    opened = scenario()
    return Store().result(opened) if opened and opened.figures else None


def units(shown: Problem | Scenario | None = None) -> Units:
    """The units that the visitor chose; none at all if `shown` is a benchmark instance."""
    if shown is not None and shown.unitless:
        return UNITLESS
    plain = IMPERIAL if st.session_state.get(UNITS_KEY) == "Imperial" else METRIC
    return replace(plain, currency=shown.currency if shown else "")
