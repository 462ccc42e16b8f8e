"""Where the boxes and trucks come from: the day on the Orders page, a demo, or the planner's own files."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from solver import Problem
from stowroute.actions import trucks
from stowroute.actions.open_draft import open_draft
from stowroute.jobs import QUEUE
from stowroute.jobs.packing import latest_load
from stowroute.reading import demos
from stowroute.reading.choices import Kind
from stowroute.reading.purposes import FOR_LOADING
from stowroute.reading.tables.fields import FIELDS
from stowroute.reading.tables.fields.showing import heading
from stowroute.store import Workspace
from stowroute.store.drafts import LOADING
from stowroute.ui import state
from stowroute.ui.controls import bound
from stowroute.ui.orders.account import show_account
from stowroute.ui.orders.details import show_details
from stowroute.ui.orders.draft import ShownDraft
from stowroute.ui.orders.remarks import show_doubts, show_obstacles, show_remarks
from stowroute.ui.orders.setup import offer_to_start_over
from stowroute.ui.orders.sources import file_buttons, uploader
from stowroute.ui.state import OWN, TODAY
from stowroute.ui.trucks.editor import fleet_editor
from stowroute.ui.trucks.load_units import record_of


def choose_boxes(workspace: Workspace, today: Problem | None) -> ShownDraft:
    seen, own = state.draft(workspace, LOADING), state.own_draft(workspace, LOADING)
    if seen.name == LOADING + TODAY and today is None:
        seen = open_draft(workspace, LOADING + demos.DEFAULT)
    draft = ShownDraft(seen)
    source = seen.draft.value.demo or (TODAY if is_current_day(draft) else OWN)
    sources = {TODAY: "The current day"} if today else {}
    sources |= {key: demo.title for key, demo in demos.DEMOS.items()}
    sources |= {OWN: "Your files"} if own.draft.value.files or source == OWN else {}

    def choose(key: str) -> None:
        state.choose_draft(workspace, own.name if key == OWN else LOADING + key)

    left, right = st.columns(2, gap="large")
    with left:
        st.pills(
            "Take the boxes of the current day, or try a demo" if today else "Try a demo",
            list(sources),
            format_func=sources.__getitem__,
            required=True,
            wrap=True,
            **bound("loading picker", source, choose),
        )
    with right:
        uploader(
            own,
            "Or upload a list of boxes: length, width and height are enough",
            "Weights, quantities and customers are read too, and a volume or pallets do in place of sizes. "
            "Add a table of trucks the same way.",
        )
        if source == OWN:
            with st.container(horizontal=True):
                file_buttons(draft, when_empty=LOADING + TODAY)
    return draft


def is_current_day(draft: ShownDraft) -> bool:
    return draft.key == LOADING + TODAY


def show_findings(draft: ShownDraft) -> None:
    reading = draft.read()
    show_obstacles(draft, reading)
    show_account(draft, reading.problem)
    show_doubts(draft, reading.findings)
    show_remarks(reading.findings)


def details_box(*, is_first: bool) -> DeltaGenerator:
    """Open until there is a plan to look at. Each search closes it again, to bring its plan into view."""
    return st.expander(
        "Trucks, boxes and rules", expanded=is_first, key=f"loading details {id(latest_load(QUEUE))}"
    )


def edit_boxes(draft: ShownDraft, today: Problem | None) -> Problem | None:
    """The tables of trucks and boxes. None while there is something to correct."""
    if today is None or not is_current_day(draft):
        reading = draft.read()
        show_details(draft, reading)
        return reading.problem
    source = trucks.TruckSource(today.fleet)
    shown, edit = trucks.shown_trucks(draft.seen, source), partial(draft.do, trucks.edit_trucks, source)
    fleet_editor(shown, state.units(today), edit, key=f"fleet {draft.key}", purpose=FOR_LOADING)
    if today.names_load_units:
        with st.expander("Pallets and cages"):
            records = [record_of(unit, state.units(today)) for unit in today.load_units]
            titles = {name: heading(each, state.units(today)) for name, each in FIELDS[Kind.UNITS].items()}
            st.dataframe(records, column_config=titles, hide_index=True, placeholder="")
            st.caption("These are the day's. Change them on the Orders page, under **Trucks**.")
    if draft.seen.draft.value.trucks:
        st.caption("These trucks were changed on this page, so they no longer follow those of the day.")
        offer_to_start_over(draft)
    return replace(today, fleet=shown.usable) if shown.usable else None
