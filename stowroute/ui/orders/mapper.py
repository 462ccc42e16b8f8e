"""Say what a table holds, what each of its columns is, and in which unit."""

from __future__ import annotations

from functools import partial

import streamlit as st

from stowroute.actions.answers import assign_column
from stowroute.common.rules import window_end_in_words
from stowroute.reading.choices import CARRY, IGNORE, Kind
from stowroute.reading.contents.selection.statuses import ORDER_KINDS
from stowroute.reading.files.decoding import code_pages
from stowroute.reading.notation.measures import DEFAULT_UNITS, UNIT_NAMES, Measure, units_of
from stowroute.reading.notation.numbers import COMMA, POINT
from stowroute.reading.tables.columns import Column, column_key, meaning_text
from stowroute.reading.tables.fields import FIELDS
from stowroute.reading.tables.fields.stops import WINDOWS
from stowroute.reading.tables.table import Table
from stowroute.ui.controls import select
from stowroute.ui.orders.draft import ShownDraft
from stowroute.ui.orders.words import show_meanings
from stowroute.ui.text import escape

KIND_NAMES = {
    Kind.CUSTOMERS: "Customers",
    Kind.ITEMS: "Items",
    Kind.ORDERS: "Order lines",
    Kind.PRODUCTS: "Products",
    Kind.DEPOT: "Depot",
    Kind.FLEET: "Trucks",
    Kind.UNITS: "Load units",
    Kind.TRAFFIC: "Traffic table",
    Kind.PLACES: "Table of places",
    Kind.DISTANCES: "Distance matrix",
    Kind.TIMES: "Time matrix",
    Kind.LEGS: "List of legs",
    Kind.IGNORE: "Not used",
}
_MOST_COLUMNS = 100
_WIDTH = 200
_WINDOW_ENDS = [name for name in WINDOWS if name.endswith("_end")]


def show_mapper(draft: ShownDraft, table: Table) -> None:
    with st.container(horizontal=True):
        _file_settings(draft, table)
    if not (known := FIELDS[table.kind]):
        return
    unread = (
        {CARRY: "Carried along", IGNORE: "Not used"} if table.kind in ORDER_KINDS else {IGNORE: "Not used"}
    )
    fields = unread | {name: field.title for name, field in known.items()}
    by_header = {column.header: column for column in table.columns.values()}
    with st.container(horizontal=True):
        for header in table.grid.headers[:_MOST_COLUMNS]:
            column, key = by_header.get(header), column_key(table.grid, header)
            with st.container(width=_WIDTH, gap="xsmall"):
                current = (
                    column.field if column else IGNORE if header in table.dropped else next(iter(unread))
                )
                if any(each.header == header for each in table.factor_columns):
                    current = "factor"
                hint = (column and known[column.field].help) or None
                if column and table.kind in ORDER_KINDS and column.field in _WINDOW_ENDS:
                    hint = window_end_in_words(bool(draft.read().choices.done_by))
                select(
                    escape(header),
                    fields,
                    current,
                    partial(draft.do, assign_column, table, header),
                    f"field {key}",
                    help=hint,
                )
                if column:
                    _unit(draft, table, column)
                    show_meanings(draft, table, column)


def _file_settings(draft: ShownDraft, table: Table) -> None:
    source, choices = table.source, draft.read().choices
    kinds = {kind.value: name for kind, name in KIND_NAMES.items()}
    marks = {"": "Work it out", POINT: "Point: 1,250.5", COMMA: "Comma: 1.250,5"}
    settings = [
        ("This table holds", "sheet", kinds, table.kind.value),
        ("Decimal mark", "decimal", marks, choices.decimal.get(source, "")),
    ]
    if table.grid.hidden_rows:
        ways = {"keep": "Keep them", "skip": "Leave them out"}
        settings.append(("Hidden rows", "hidden_rows", ways, choices.hidden_rows.get(source, "keep")))
    if table.grid.delimiter:
        pages = {"": "Work it out", **code_pages()}
        settings.append(("Letters, if not Unicode", "encoding", pages, choices.encoding.get(source, "")))
    for label, option, options, value in settings:
        select(
            label, options, value, partial(draft.answer, option, source), f"{option} {source}", width=_WIDTH
        )


def _unit(draft: ShownDraft, table: Table, column: Column) -> None:
    measure = FIELDS[table.kind][column.field].measure
    if measure is None or (measure is Measure.CLOCK and column.unit is None):
        return
    key = column_key(table.grid, column.header)
    select(
        f"Unit of {escape(column.header)}",
        {unit: UNIT_NAMES[unit] for unit in units_of(measure)},
        column.unit or DEFAULT_UNITS[measure],
        lambda unit: draft.answer("column", key, meaning_text(column.field, unit)),
        f"unit {key}",
        label_visibility="collapsed",
    )
