"""The files' tables, editable as they were written, and the day as it was understood."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from solver import Customer, Item, Priority, Problem
from stowroute.actions.answers import edit_table
from stowroute.common.plan_kinds import WITH_ROUTES, WITHOUT_ROUTES, plan_kind
from stowroute.common.provenance import placement_in_words
from stowroute.common.rules import window_end_in_words
from stowroute.common.units import Units
from stowroute.reading.choices import Kind
from stowroute.reading.files.sheets import Row, clean
from stowroute.reading.findings import rows_named
from stowroute.reading.tables.fields import FIELDS, OCCASIONAL_ITEM, PLAIN_CUSTOMER, PLAIN_ITEM, SIDES
from stowroute.reading.tables.fields.showing import cells_of, heading, shown
from stowroute.reading.tables.grids import Grid
from stowroute.reading.tables.table import Table
from stowroute.ui import state
from stowroute.ui.controls import bound, reported
from stowroute.ui.orders.draft import ShownDraft
from stowroute.ui.orders.mapper import show_mapper
from stowroute.ui.text import escape

_ROW = "row"
_MOST_CELLS = 300_000
_MOST_COLUMNS = 120
_MOST_NAMED = 10


def show_table(draft: ShownDraft, table: Table, *, needs_mapping: bool) -> None:
    with st.expander(f"Columns and units of {escape(table.source)}", expanded=needs_mapping):
        show_mapper(draft, table)
    grid, overlong = _written(draft, table), draft.read().apart.overlong.get(table.source, [])
    if len(grid.headers) > _MOST_COLUMNS or len(grid.headers) * len(grid.rows) > _MOST_CELLS:
        st.caption("This table is too large to edit here. These are its first rows and columns.")
        st.dataframe(pd.DataFrame([row.cells[:30] for row in grid.rows[:100]], columns=grid.headers[:30]))
        return
    if overlong:
        _offer_to_mend(draft, grid, overlong)
    _edit(draft, grid, overlong)
    if absent := [field for field in FIELDS[table.kind] if field not in (*table.columns, *grid.headers)]:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.selectbox(
                "Add a column",
                absent,
                format_func=lambda name: FIELDS[table.kind][name].title,
                placeholder="Add a column",
                label_visibility="collapsed",
                width=232,
                **bound(f"add column {table.source}", None, partial(_add_column, draft, table, grid)),
            )
            st.caption("Double-click a cell to change it. Add rows at the bottom; tick rows to delete them.")


def _written(draft: ShownDraft, table: Table) -> Grid:
    """As edited or written, without what the reader has added."""
    grids = (grid for _, grids in draft.read().files for grid in grids if grid.source == table.source)
    return draft.seen.edits.get(table.source) or next(grids, table.grid)


def _offer_to_mend(draft: ShownDraft, grid: Grid, overlong: list[Row]) -> None:
    def accept() -> None:
        draft.do(edit_table, grid, replace(grid, rows=sorted([*grid.rows, *overlong])))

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


@dataclass
class _Drawn:
    """The widget reports changes against what it was first given, so that is kept while it is on screen."""

    grid: Grid | None = None  # that it stands for
    start: Grid | None = None
    apart: Sequence[Row] = ()
    version: int = 0


def _edit(draft: ShownDraft, grid: Grid, overlong: list[Row]) -> None:
    name = f"table {draft.key} {grid.source}"
    drawn = state.memory(name, _Drawn)
    is_same = drawn.grid and (drawn.grid.headers, drawn.grid.rows) == (grid.headers, grid.rows)
    if drawn.start is None or not is_same or reported(f"{name} {drawn.version}") is None:
        drawn.start = replace(grid, rows=sorted([*(row for row in grid.rows if any(row.cells)), *overlong]))
        drawn.apart = [*overlong, *(row for row in grid.rows if not any(row.cells))]
        drawn.grid, drawn.version = grid, drawn.version + 1
    key, start = f"{name} {drawn.version}", drawn.start
    names = [str(index) for index in range(len(start.headers))]
    frame = pd.DataFrame([list(map(str, row.cells)) for row in start.rows], columns=names, dtype="str")
    frame.insert(0, _ROW, pd.Series([row.number for row in start.rows], dtype="Int64"))
    config = {
        name: st.column_config.TextColumn(header) for name, header in zip(names, start.headers, strict=True)
    }
    config[_ROW] = st.column_config.NumberColumn("Row", disabled=True, width=56, format="%d")

    def take() -> None:
        shown, drawn.grid = drawn.grid, _with_edits(start, reported(key), drawn.apart)
        draft.do(edit_table, shown, drawn.grid)

    st.data_editor(
        frame,
        key=key,
        on_change=take,
        column_config=config,
        num_rows="dynamic",
        hide_index=True,
        placeholder="",
    )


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


def _add_column(draft: ShownDraft, table: Table, grid: Grid, field: str | None) -> None:
    if field is None:
        return
    added = next((pair for pair in (("latitude", "longitude"), ("x", "y")) if field in pair), (field,))
    headers = [name for name in added if name not in table.columns]
    rows = [Row(row.number, row.cells + [""] * len(headers)) for row in grid.rows]
    draft.do(edit_table, grid, replace(grid, headers=(*grid.headers, *headers), rows=rows))


def _stop_cells(customer: Customer, units: Units) -> dict[str, Any]:
    place = placement_in_words(customer) or None
    window = units.windows(customer)
    return {"Stop": customer.label, "Place": place, "Area": customer.area or None, "Window": window}


def _owner_cells(customer: Customer, units: Units) -> dict[str, Any]:
    return {"Customer": customer.label, "Place": placement_in_words(customer) or None}


_FIRST_CELLS = {WITH_ROUTES: _stop_cells, WITHOUT_ROUTES: _owner_cells}


def show_understood(problem: Problem) -> None:
    units, whose = state.units(problem), _FIRST_CELLS[plan_kind(problem)]
    has_weights = problem.is_measured or any(customer.weight for customer in problem.customers)
    lines = [
        {
            **whose(customer, units),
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
            **cells_of(item, OCCASIONAL_ITEM, units),
            OCCASIONAL_ITEM["load_unit"].title: customer.load_unit_of(item) or None,
            **cells_of(customer, PLAIN_CUSTOMER, units),
        }
        for customer in problem.customers
        for item in customer.items
    ]
    table = pd.DataFrame(lines).dropna(axis="columns", how="all")
    meaning = f"The end of each window: {window_end_in_words(problem.rules.done_by).lower()}"
    config = {"Window": st.column_config.TextColumn(help=meaning)}
    st.dataframe(table, hide_index=True, placeholder="", column_config=config)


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
