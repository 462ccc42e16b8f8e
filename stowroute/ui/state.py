"""What a visitor is working on: the orders to plan, the open scenario, and the units on screen."""

from __future__ import annotations

import streamlit as st

from solver import Problem
from stowroute.common.result import Result
from stowroute.common.units import IMPERIAL, METRIC, UNITLESS, Units
from stowroute.store import Scenario, Store

UNITS_KEY = "units"  # also the URL parameter that carries the choice through a reload


def problem() -> Problem | None:
    """The orders from the Orders page or, before it has been visited, those of the open scenario."""
    if "problem" in st.session_state:
        chosen: Problem | None = st.session_state["problem"]
        return chosen
    opened = scenario()
    return Store().inputs(opened.id)[0] if opened else None


def set_problem(chosen: Problem | None) -> None:
    st.session_state["problem"] = chosen


def scenario() -> Scenario | None:
    """The open scenario. After a reload that is the one last opened, solved or still running."""
    store = Store()
    opened = store.get(st.session_state.get("scenario", "")) or store.last_opened()
    if opened is not None:
        st.session_state["scenario"] = opened.id
    return opened


def open_scenario(scenario_id: str) -> None:
    st.session_state["scenario"] = scenario_id
    st.session_state.pop("compared", None)
    Store().mark_opened(scenario_id)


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
    return IMPERIAL if st.session_state.get(UNITS_KEY) == "Imperial" else METRIC
