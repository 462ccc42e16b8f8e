"""Exports that write an order's own fields on its first line only."""

from __future__ import annotations

import re

from stowroute.common.errors import Finding, quoted
from stowroute.reading.choices import Kind
from stowroute.reading.contents.customers.billing_columns import payer_columns
from stowroute.reading.contents.customers.sites import ADDRESS_PARTS, COORDINATES, NAME_PARTS, marks_depot
from stowroute.reading.files.sheets import Row
from stowroute.reading.findings import Remedy
from stowroute.reading.notation.vocabulary import mentions_a_stop
from stowroute.reading.tables.fields.stops import WINDOWS
from stowroute.reading.values.cells import Cells, plain_id

_PLACE = (*COORDINATES, *ADDRESS_PARTS, "house_number")
_OF_THE_STOP = (*NAME_PARTS, "address_2", "phone", "notes", "priority", "needs", "truck", "route", "sequence")
# These may be an order's or a line's, and an empty cell has a meaning of its own.
_OF_EITHER = (
    "status",
    "delivery_status",
    "payment_status",
    "cancelled",
    "on_hold",
    "delivered",
    "released",
    "direction",
    "collect",
)
# A product's own comes before the order's, and a collection takes neither, so these cells stay empty.
_OF_THE_GOODS = ("load_unit", "temperature")
_ONE_LINE = "one-line"
_OF_THE_ORDER = re.compile(r"(?i)order|auftrag|financial|payment|credit|cancell?ed[ _]at")


def order_key(cells: Cells, row: Row) -> tuple[str, str]:
    """The customer and the order."""
    return plain_id(cells.text(row, "customer_id")), plain_id(cells.text(row, "order_id"))


def complete_later_lines(cells: Cells) -> None:
    """So that any line can be left out, or planned without the others."""
    is_whole = all(map(all, (row.cells for row in cells.rows)))
    pairs = [] if is_whole else _later_lines(cells)
    if not pairs:
        return
    rows, later = cells.rows, {position for position, _ in pairs}
    firsts = [row for n, row in enumerate(rows) if n not in later and not marks_depot(cells, row)]
    ids, place, stop, window, either = (
        [cells.columns[name].index for name in names if name in cells.columns]
        for names in (("customer_id", "order_id"), _PLACE, _OF_THE_STOP, WINDOWS, _OF_EITHER)
    )
    carried = [cells.table.grid.headers.index(header) for header in cells.table.carried_as_written]
    once = [index for index in (*either, *carried) if not any(rows[n].cells[index] for n in later)]
    headers = cells.table.grid.headers
    always = [
        index
        for index in once
        if index in carried or _OF_THE_ORDER.search(headers[index]) or all(row.cells[index] for row in firsts)
    ]
    of_goods = [
        n for n in _OF_THE_GOODS if n in cells.columns and not any(cells.text(rows[p], n) for p in later)
    ]
    for position, first in pairs:
        own, theirs = rows[position].cells, rows[first].cells
        is_bare = not any(own[index] for index in place or ids)
        wanted = [*ids, *always]
        if is_bare:
            wanted += [*place, *stop, *once]
            for name in (name for name in of_goods if cells.text(rows[first], name)):
                _note_as_the_orders(cells, name, rows[position], rows[first])
            if not any(own[index] for index in window):
                wanted += window
        else:
            wanted += [i for i in once if i not in always and _stops_the_order(cells, theirs[i])]
        if lacking := [index for index in wanted if theirs[index] and not own[index]]:
            rows[position] = Row(rows[position].number, list(own))
            for index in lacking:
                rows[position].cells[index] = theirs[index]


def _note_as_the_orders(cells: Cells, field: str, row: Row, first: Row) -> None:
    message = "It stands only on the first line of each order, so it holds for the order's deliveries."
    cells.findings.assume(Finding(message, cells.table.source, column=cells.columns[field].header))
    cells.first_lines[field, row.number] = first


def _stops_the_order(cells: Cells, status: str) -> bool:
    """A cancellation on only the first of an order's lines may be the order's or that line's."""
    if not mentions_a_stop(status) or _ONE_LINE in cells.choices.noted:
        return False
    message = (
        f"Only the first line of an order says {quoted(status)}. The whole order is left out. Is that right?"
    )
    about = Finding(message, cells.table.source, flag=f"--confirm {_ONE_LINE}")
    cells.findings.ask_to_confirm(
        "whole-order", about, Remedy("Only that line", (("noted", _ONE_LINE, "yes"),))
    )
    return True


def _later_lines(cells: Cells) -> list[tuple[int, int]]:
    """The position of each line but the first of its order, and of that first."""
    cells.rows = list(cells.rows)
    is_flat, has_orders = cells.table.kind is Kind.ORDERS, "order_id" in cells.columns
    firsts: dict[tuple[str, str], int] = {}
    pairs: list[tuple[int, int]] = []
    above, payer = None, payer_columns(cells, (*NAME_PARTS, *ADDRESS_PARTS))
    for position, row in enumerate(cells.rows):
        owner, order = key = order_key(cells, row)
        first = firsts.get(key) if owner or order else None
        if marks_depot(cells, row):
            above = None
            continue
        if (
            not order
            and above is not None
            and not any(cells.text(row, name) for name in _PLACE)
            and all(row.cells[n] in ("", cells.rows[above].cells[n]) for n in payer)
        ):
            if owner and owner == order_key(cells, cells.rows[above])[0]:
                first = above
            elif not owner and (is_flat or has_orders) and not any(cells.text(row, n) for n in NAME_PARTS):
                first = above
                if not has_orders:
                    cells.remark(row, "customer_id", "No customer in {rows}; the one above is taken.")
        if first is None:
            firsts[key] = firsts["", order] = position
        else:
            pairs.append((position, first))
        above = position if first is None else first
    return pairs
