"""Where the boxes and trucks come from: the day on the Orders page, a demo, or the planner's own files."""

from __future__ import annotations

from dataclasses import replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from solver import Problem
from stowroute.jobs import QUEUE
from stowroute.jobs.packing import latest_load
from stowroute.reading import demos
from stowroute.store import drafts
from stowroute.store.drafts import Work
from stowroute.ui import state
from stowroute.ui.orders.account import show_account
from stowroute.ui.orders.controls import bound
from stowroute.ui.orders.details import show_details
from stowroute.ui.orders.draft import OWN, Draft, draft_of
from stowroute.ui.orders.fleet import Fleet, fleet_editor, typed_rows
from stowroute.ui.orders.remarks import show_doubts, show_obstacles, show_remarks
from stowroute.ui.orders.sources import file_buttons, uploader

_TODAY = "today"
_SOURCE = "loading source"
_TRUCKS = "trucks"


def choose_boxes() -> Draft | Problem:
    """Files that are still to be read, or the current day."""
    today, own = state.problem(), _draft(OWN)
    own.show_in_address()
    sources = {_TODAY: "The current day"} if today else {}
    sources |= {key: demo.title for key, demo in demos.DEMOS.items()}
    sources |= {OWN: "Your files"} if own.uploads else {}
    if (source := st.session_state.get(_SOURCE)) not in sources:
        source = OWN if own.uploads and _TRUCKS not in st.query_params else next(iter(sources))
    left, right = st.columns(2, gap="large")
    with left:
        st.pills(
            "Take the boxes of the current day, or try a demo" if today else "Try a demo",
            list(sources),
            format_func=sources.__getitem__,
            required=True,
            wrap=True,
            **bound("loading picker", source, _choose),
        )
    with right:
        uploader(
            own,
            "Or upload a list of boxes: length, width and height are enough",
            "Weights, quantities and customers are read too, and a volume or pallets do in place of sizes. "
            "Add a table of trucks the same way.",
            lambda: _choose(OWN),
        )
        if source == OWN:
            with st.container(horizontal=True):
                file_buttons(own, lambda: None)
    return today if today and source == _TODAY else _draft(source)


def show_findings(source: Draft | Problem) -> None:
    if isinstance(source, Draft):
        show_obstacles(source, source.read())
        show_account(source, source.read().problem)
        show_doubts(source, source.read().findings)
        show_remarks(source.read().findings)


def details_box(*, is_first: bool) -> DeltaGenerator:
    """Open until there is a plan to look at. Each search closes it again, to bring its plan into view."""
    return st.expander(
        "Trucks, boxes and rules", expanded=is_first, key=f"loading details {id(latest_load(QUEUE))}"
    )


def edit_boxes(source: Draft | Problem) -> Problem | None:
    """The tables of trucks and boxes. None while there is something to correct."""
    if isinstance(source, Problem):
        fleet = _todays_trucks(source)
        return replace(source, fleet=fleet) if fleet else None
    show_details(source, source.read())
    return source.read().problem


def _todays_trucks(today: Problem) -> Fleet | None:
    """Edits leave the day's own trucks alone. They stand in the address, and so outlast a reload."""
    key = f"loading fleet {hash(today.fleet)}"
    kept = drafts.read(key, st.query_params.get(_TRUCKS, "")) or Work()
    resumed = None if key in st.session_state else kept.fleet or kept.fleet_rows
    fleet = fleet_editor(today.fleet, state.units(today), key=key, routed=False, resumed=resumed)
    if fleet == today.fleet:
        st.query_params.pop(_TRUCKS, None)
    elif (work := Work(fleet=fleet, fleet_rows=None if fleet else typed_rows(key))) != kept:
        st.query_params[_TRUCKS] = drafts.save(key, work, is_latest=False)
    return fleet


def _choose(source: str) -> None:
    st.session_state[_SOURCE] = source
    st.query_params.pop(_TRUCKS, None)


def _draft(source: str) -> Draft:
    return draft_of(source, routed=False)
