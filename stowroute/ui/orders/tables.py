"""The files' tables, editable as they were written, and the day as it was understood."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import pandas as pd
import streamlit as st

from solver import Item, Priority, Problem
from stowroute.common.provenance import placement_in_words
from stowroute.common.units import Units
from stowroute.reading.choices import Kind
from stowroute.reading.files.sheets import Row, clean
from stowroute.reading.findings import rows_named
from stowroute.reading.tables.fields import FIELDS, PLAIN_CUSTOMER, PLAIN_ITEM, SIDES
from stowroute.reading.tables.fields.showing import cells_of, heading, shown
from stowroute.reading.tables.grids import Grid
from stowroute.reading.tables.table import Table
from stowroute.ui import state
from stowroute.ui.orders.draft import Draft
from stowroute.ui.orders.mapper import show_mapper
from stowroute.ui.text import escape

_ROW = "row"
_MOST_CELLS = 300_000
_MOST_COLUMNS = 120
_MOST_NAMED = 10


def show_table(draft: Draft, table: Table, *, needs_mapping: bool) -> None:
    with st.expander(f"Columns and units of {escape(table.source)}", expanded=needs_mapping):
        show_mapper(draft, table)
    grid, overlong = _grid_of(draft, table), draft.read(quietly=True).apart.overlong.get(table.source, [])
    if len(grid.headers) > _MOST_COLUMNS or len(grid.headers) * len(grid.rows) > _MOST_CELLS:
        st.caption("This table is too large to edit here. These are its first rows and columns.")
        st.dataframe(pd.DataFrame([row.cells[:30] for row in grid.rows[:100]], columns=grid.headers[:30]))
        return
    if overlong:
        _offer_to_mend(draft, grid, overlong)
    _edit(draft, grid, overlong)
    if absent := [field for field in FIELDS[table.kind] if field not in (*table.columns, *grid.headers)]:
        with st.container(horizontal=True, vertical_alignment="center"):
            key = f"add column {table.source}"
            st.selectbox(
                "Add a column",
                absent,
                index=None,
                format_func=lambda name: FIELDS[table.kind][name].title,
                placeholder="Add a column",
                label_visibility="collapsed",
                width=232,
                key=key,
                on_change=_add_column,
                args=(draft, table, key),
            )
            st.caption("Double-click a cell to change it. Add rows at the bottom; tick rows to delete them.")


def _grid_of(draft: Draft, table: Table) -> Grid:
    """As edited or written, without what the reader has added."""
    written = (g for _, grids in draft.read(quietly=True).files for g in grids if g.source == table.source)
    return draft.edits.get(table.source) or next(written, table.grid)


def _offer_to_mend(draft: Draft, grid: Grid, overlong: list[Row]) -> None:
    def accept() -> None:
        draft.edits[grid.source] = replace(grid, rows=sorted([*grid.rows, *overlong]))
        hand_in(draft)

    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        lines = [
            f"Row {row.number}, {header}: “{cell}”"
            for row in overlong[:_MOST_NAMED]
            for header, cell in zip(grid.headers, row.cells, strict=True)
            if grid.delimiter in cell
        ]
        lead = (
            f"There are too many cells in {rows_named([row.number for row in overlong])}. The table below "
            "shows how they may belong together. Correct it there, or accept it."
        )
        st.markdown(escape("\n".join([lead, *lines])), width="stretch")
        st.button("Accept as shown", key=f"mend {grid.source}", on_click=accept)


def _edit(draft: Draft, grid: Grid, overlong: list[Row]) -> None:
    """The widget reports changes against what it was first given, so that is kept while it is on screen."""
    memory = f"table {draft.key} {grid.source}"
    key, start, latest, apart = st.session_state.get(memory, (None, grid, grid, []))
    if key is None or key not in st.session_state or latest != grid:
        st.session_state["tables shown"] = st.session_state.get("tables shown", 0) + 1
        key = f"table {st.session_state['tables shown']}"
        start = replace(grid, rows=sorted([*(row for row in grid.rows if any(row.cells)), *overlong]))
        apart = [*overlong, *(row for row in grid.rows if not any(row.cells))]
    names = [str(index) for index in range(len(start.headers))]
    frame = pd.DataFrame([list(map(str, row.cells)) for row in start.rows], columns=names, dtype="str")
    frame.insert(0, _ROW, pd.Series([row.number for row in start.rows], dtype="Int64"))
    config = {
        name: st.column_config.TextColumn(header) for name, header in zip(names, start.headers, strict=True)
    }
    config[_ROW] = st.column_config.NumberColumn("Row", disabled=True, width=56, format="%d")
    st.session_state[memory], drawn_as = (key, start, grid, apart), draft.key

    def take() -> None:
        if draft.key == drawn_as:  # or the same click has undone all changes
            draft.edits[grid.source] = changed = _with_edits(start, st.session_state[key], apart)
            st.session_state[memory] = key, start, changed, apart
            hand_in(draft)

    st.data_editor(
        frame,
        key=key,
        on_change=take,
        column_config=config,
        num_rows="dynamic",
        hide_index=True,
        placeholder="",
    )


def hand_in(draft: Draft) -> None:
    """An edit arrives with the click that ends it, which may lead to a page that plans the day."""
    problem = draft.read(quietly=True).problem
    if draft.routed:
        state.set_problem(problem)


def _with_edits(start: Grid, edits: dict[str, Any], apart: Sequence[Row] = ()) -> Grid:
    """`apart` holds the rows with too many cells, which join the table once edited, and the empty ones.

    A deleted row stays as an empty one, so that its number is not given to another.
    """

    def typed(row: Row, changes: dict[str, Any]) -> Row:
        cells = (clean(str(changes.get(str(n), old) or "")) for n, old in enumerate(row.cells))
        # An untouched cell stays the object it was, which may know that it is a number.
        return Row(
            row.number, [old if old == new else new for old, new in zip(row.cells, cells, strict=True)]
        )

    changed, deleted, waiting = (
        edits["edited_rows"],
        set(edits["deleted_rows"]),
        {row.number for row in apart},
    )
    rows = [row for row in apart if not any(row.cells)]
    for n, row in enumerate(start.rows):
        if n in deleted:
            rows.append(Row(row.number, [""] * len(row.cells)))
        elif n in changed or row.number not in waiting:
            rows.append(typed(row, changed[n]) if n in changed else row)
    after = max((row.number for row in (*start.rows, *apart)), default=1) + 1
    added = (
        typed(Row(n, [""] * len(start.headers)), new) for n, new in enumerate(edits["added_rows"], after)
    )
    return replace(start, rows=[*sorted(rows), *added])


def _add_column(draft: Draft, table: Table, key: str) -> None:
    field, st.session_state[key] = st.session_state[key], None
    if field is None:
        return
    added = next((pair for pair in (("latitude", "longitude"), ("x", "y")) if field in pair), (field,))
    headers = [name for name in added if name not in table.columns]
    grid = _grid_of(draft, table)
    rows = [Row(row.number, row.cells + [""] * len(headers)) for row in grid.rows]
    draft.edits[table.source] = replace(grid, headers=(*grid.headers, *headers), rows=rows)


def show_understood(problem: Problem) -> None:
    units = state.units(problem)
    has_weights = problem.is_measured or any(customer.weight for customer in problem.customers)
    lines = [
        {
            "Stop": customer.label,
            "Place": placement_in_words(customer) or None,
            "Window": units.windows(customer),
            "Priority": None if customer.priority is Priority.NORMAL else customer.priority.value,
            "Needs": ", ".join(customer.needs) or None,
            "Minutes": customer.service_minutes or None,
            "Order": item.order_id or customer.order_id or None,
            "Item": item.id,
            "Description": item.description or None,
            "Job": ("collect" if item.collect else "deliver") if problem.collects else None,
            "Boxes" if problem.is_measured else "Pieces": item.quantity,
            **{
                units.size.heading(side.title()): units.size.value(getattr(item, side)) or None
                for side in SIDES
            },
            units.weight.heading("Weight of one"): units.weight.value(item.weight) if has_weights else None,
            **({} if problem.is_measured else _bulk_of(item, units)),
            "Fragile": item.fragile if item.is_measured else None,
            "Stackable": item.stackable if item.is_measured else None,
            "Rotation": item.rotation.value if item.is_measured else None,
            units.weight.heading("Max load"): item.max_load and units.weight.value(item.max_load),
            "Floor only": item.floor_only or None,
            **cells_of(item, PLAIN_ITEM, units),
            **cells_of(customer, PLAIN_CUSTOMER, units),
        }
        for customer in problem.customers
        for item in customer.items
    ]
    table = pd.DataFrame(lines).dropna(axis="columns", how="all")
    if not problem.routed:
        table = table.drop(columns="Window").rename(columns={"Stop": "Customer"})
    st.dataframe(table, hide_index=True, placeholder="")


def _bulk_of(item: Item, units: Units) -> dict[str, Any]:
    amounts = {"volume": item.piece_volume, "pallets": item.pallets, "loading_metres": item.loading_metres}
    fields = FIELDS[Kind.ITEMS]
    return {
        **{
            heading(fields[n], units): shown(fields[n], amount or None, units)
            for n, amount in amounts.items()
        },
        "Estimated": "yes" if item.estimated else None,
    }
