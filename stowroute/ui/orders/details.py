"""The tabs below the summary, in which the day is looked at and changed."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import streamlit as st

from solver.for_app import LOOSE
from stowroute.actions import load_units, trucks
from stowroute.reading.choices import Kind
from stowroute.reading.day import Reading
from stowroute.reading.notation.load_units import overlaid
from stowroute.reading.tables.table import Table
from stowroute.ui import state
from stowroute.ui.orders.draft import ShownDraft
from stowroute.ui.orders.mapper import KIND_NAMES, show_mapper
from stowroute.ui.orders.places import ask_pallet, currency_field, show_places
from stowroute.ui.orders.products import show_products
from stowroute.ui.orders.setup import offer_to_start_over
from stowroute.ui.orders.tables import show_table, show_understood
from stowroute.ui.text import escape
from stowroute.ui.traffic.tab import show_traffic
from stowroute.ui.trucks.editor import fleet_editor
from stowroute.ui.trucks.load_units import choose_usual_unit, units_editor

_MOST_TABS = 20


def show_details(draft: ShownDraft, reading: Reading) -> None:
    if reading.problem and reading.problem.unitless:
        show_understood(reading.problem)
        return
    tables = [table for table in reading.tables if table.kind is not Kind.FLEET]
    tables = sorted(tables, key=lambda table: list(Kind).index(table.kind))[:_MOST_TABS]
    titles = [escape(t.grid.name) if t.kind is Kind.IGNORE else KIND_NAMES[t.kind] for t in tables]
    parts: list[tuple[str, Callable[[], None]]] = [
        (title, partial(_table, draft, table, reading)) for title, table in zip(titles, tables, strict=True)
    ]
    parts.insert(0 if draft.seen.is_loading else len(parts), ("Trucks", partial(_trucks, draft, reading)))
    if not draft.seen.is_loading:
        parts.append(("Depot and times", partial(show_places, draft, reading)))
        parts.append(("Traffic", partial(show_traffic, draft, reading)))
    if draft.seen.setup.products:
        parts.append(("Your products", partial(show_products, draft)))
    parts.append(("As understood", partial(_understood, reading)))
    tabs = st.tabs([title for title, _ in parts], key=f"tabs {draft.key}", on_change="rerun")
    opened = {position for position, tab in enumerate(tabs) if tab.open}
    # Grids are slow to draw, so closed tabs stay empty. The one just left may still have an edit to hand in.
    before = state.memory("open tabs", set[int])
    for position, (tab, (_, show)) in enumerate(zip(tabs, parts, strict=True)):
        if position in opened | before:
            with tab:
                show()
    before.clear()
    before.update(opened)
    offer_to_start_over(draft)


def _table(draft: ShownDraft, table: Table, reading: Reading) -> None:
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


def _trucks(draft: ShownDraft, reading: Reading) -> None:
    table = next((table for table in reading.tables if table.kind is Kind.FLEET), None)
    if table and not reading.fleet:
        show_table(draft, table, needs_mapping=_lacks_a_column(table, reading))
        return
    source = trucks.source_of(draft.seen, reading)
    fleet_editor(
        trucks.shown_trucks(draft.seen, source),
        state.units(),
        partial(draft.do, trucks.edit_trucks, source),
        key=f"fleet {draft.key}",
        purpose=draft.seen.purpose,
    )
    currency_field(draft, reading)
    if table:
        with st.expander(f"Columns and units of {escape(table.source)}"):
            show_mapper(draft, table)
    _load_units(draft, reading)


def _load_units(draft: ShownDraft, reading: Reading) -> None:
    box = st.expander("Pallets and cages", key=f"load units {draft.key}", on_change="rerun")
    if not box.open:
        return
    shown, usual = load_units.shown_units(draft.seen), reading.choices.load_unit or LOOSE
    known = overlaid(shown, reading.problem.load_units if reading.problem else ())

    def choose(name: str) -> None:
        draft.answer("load_unit", "", None if name == LOOSE and draft.seen.is_firms else name)

    with box:
        choose_usual_unit([unit.name for unit in known], usual, choose, f"usual unit {draft.key}")
        if any(table.kind is Kind.UNITS for table in reading.tables):
            st.caption(f"These files have their own table. Change it under **{KIND_NAMES[Kind.UNITS]}**.")
        else:
            edit = partial(draft.do, load_units.edit_load_units)
            units_editor(shown, state.units(), edit, f"load unit table {draft.key}")
