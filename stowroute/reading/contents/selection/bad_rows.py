"""On request, an order with a faulty row is left out whole, and the rest is planned."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from stowroute.common.errors import Finding, quoted
from stowroute.reading.choices import Kind
from stowroute.reading.contents.customers.sites import marks_depot
from stowroute.reading.contents.first_lines import order_key
from stowroute.reading.contents.selection.statuses import ORDER_KINDS
from stowroute.reading.files.sheets import Row, Uncalculated
from stowroute.reading.tables.table import Table
from stowroute.reading.values.cells import Cells


def about_orders(errors: Iterable[Finding], tables: Sequence[Table]) -> list[Finding]:
    """Those that go away with their row."""
    sources = {table.source for table in tables if table.kind in ORDER_KINDS}
    uncalculated = {
        t.source
        for t in tables
        if t.source in sources and any(Uncalculated in map(type, r.cells) for r in t.grid.rows)
    }
    return [
        e
        for e in errors
        if e.source in sources and e.row and (e.value is not None or e.source not in uncalculated)
    ]


def with_overlong_rows(table: Table, overlong: Sequence[Row]) -> Table:
    """A row with too many cells is put back, so that its order can be told and left out."""
    return (
        replace(table, grid=replace(table.grid, rows=sorted([*table.grid.rows, *overlong])))
        if overlong
        else table
    )


def leave_out_faulty(tables: Mapping[Kind, Cells], faults: Sequence[Finding]) -> list[Finding]:
    """Returns the faults that it has dealt with."""
    dealt_with = []
    for cells in (tables[kind] for kind in ORDER_KINDS if kind in tables):
        rows = {row.number: row for row in cells.rows if not marks_depot(cells, row)}
        own = [fault for fault in faults if fault.source == cells.table.source and fault.row in rows]
        reasons = {_order_of(cells, rows[fault.row or 0]): _reason(fault) for fault in reversed(own)}
        for row in rows.values():
            if reason := reasons.get(_order_of(cells, row)):
                cells.note_left_out(row, "error", reason)
        cells.drop_left_out()
        dealt_with += own
    return dealt_with


def _order_of(cells: Cells, row: Row) -> object:
    owner, order = order_key(cells, row)
    return order or owner or row.number


def _reason(fault: Finding) -> str:
    cell = f", {quoted(fault.value)} under {quoted(fault.column)}" if fault.value and fault.column else ""
    column = f", {quoted(fault.column)}" if fault.column and not cell else ""
    return f"An error in row {fault.row}{cell}{column}: {fault.message.removesuffix('.')}"
