"""The tabs below the summary, in which the day is looked at and changed."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import streamlit as st

from stowroute.reading.choices import Kind
from stowroute.reading.contents.trucks.fleet import USUAL_TRUCK
from stowroute.reading.day import Reading
from stowroute.reading.tables.table import Table
from stowroute.store import saved_setup
from stowroute.ui import state
from stowroute.ui.orders.draft import Draft
from stowroute.ui.orders.fleet import Fleet, edited_fleet, fleet_editor, typed_rows
from stowroute.ui.orders.mapper import KIND_NAMES, show_mapper
from stowroute.ui.orders.places import ask_pallet, currency_field, show_places
from stowroute.ui.orders.products import show_products
from stowroute.ui.orders.tables import hand_in, show_table, show_understood
from stowroute.ui.text import escape

_MOST_TABS = 20


def show_details(draft: Draft, reading: Reading) -> None:
    """Any change is in `draft` when this returns."""
    if reading.problem and reading.problem.unitless:
        show_understood(reading.problem)
        return
    tables = [table for table in reading.tables if table.kind is not Kind.FLEET]
    tables = sorted(tables, key=lambda table: list(Kind).index(table.kind))[:_MOST_TABS]
    titles = [escape(t.grid.name) if t.kind is Kind.IGNORE else KIND_NAMES[t.kind] for t in tables]
    parts: list[tuple[str, Callable[[], None]]] = [
        (title, partial(_table, draft, table, reading)) for title, table in zip(titles, tables, strict=True)
    ]
    trucks_at = len(parts) if draft.routed else 0
    parts.insert(trucks_at, ("Trucks", partial(_trucks, draft, reading)))
    if draft.routed:
        parts.append(("Depot and times", partial(show_places, draft, reading)))
    if draft.is_own and saved_setup.setup().products:
        parts.append(("Your products", show_products))
    parts.append(("As understood", partial(_understood, reading)))
    tabs = st.tabs([title for title, _ in parts], key=f"tabs {draft.key}", on_change="rerun")
    opened = {position for position, tab in enumerate(tabs) if tab.open}
    # Grids are slow to draw, so closed tabs stay empty. The one just left may still have an edit to hand in,
    # and edited trucks must give way to a new fleet file.
    needed = opened | st.session_state.get("open tabs", set())
    if draft.fleet is not None:
        needed.add(trucks_at)
    for position, (tab, (_, show)) in enumerate(zip(tabs, parts, strict=True)):
        if position in needed:
            with tab:
                show()
    st.session_state["open tabs"] = opened
    if draft.is_changed:
        st.button("Undo all my changes", icon=":material/undo:", type="tertiary", on_click=draft.undo_changes)


def _table(draft: Draft, table: Table, reading: Reading) -> None:
    show_table(draft, table, needs_mapping=table.kind is Kind.IGNORE or _lacks_a_column(table, reading))
    if "pallets" in table.columns and reading.choices.pallet:
        ask_pallet(draft, "usual", reading.choices.pallet)


def _understood(reading: Reading) -> None:
    if reading.problem:
        show_understood(reading.problem)
    else:
        st.caption("Every line is listed here once the day is ready to plan.")


def _lacks_a_column(table: Table, reading: Reading) -> bool:
    return any(error.source == table.source and error.row is None for error in reading.findings.errors)


def _trucks(draft: Draft, reading: Reading) -> None:
    table = next((table for table in reading.tables if table.kind is Kind.FLEET), None)
    if table and not reading.fleet:
        draft.fleet = None
        show_table(draft, table, needs_mapping=_lacks_a_column(table, reading))
        return
    given = reading.fleet or (USUAL_TRUCK,)
    # Another fleet file, or another reading of it, starts the table afresh.
    key = f"fleet {draft.key} {hash(given) if table or given == saved_setup.setup().fleet else ''}"
    typed = draft.fleet_rows if draft.fleet == () else draft.fleet
    drawn_as = draft.key

    def keep(edited: Fleet | None) -> None:
        draft.fleet = None if edited == given else edited or ()
        draft.fleet_rows = None if edited else typed_rows(key)

    def take() -> None:
        if draft.key == drawn_as:  # or the same click has undone all changes
            keep(edited_fleet(key, routed=draft.routed))
            hand_in(draft)

    edited = fleet_editor(
        given,
        state.units(),
        key=key,
        routed=draft.routed,
        resumed=None if draft.key in st.session_state else typed,
        on_edit=take,
    )
    st.session_state[draft.key] = True  # from now on the editor holds the edits
    keep(edited)
    currency_field(draft, reading)
    if table:
        with st.expander(f"Columns and units of {escape(table.source)}"):
            show_mapper(draft, table)
