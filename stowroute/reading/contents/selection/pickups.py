"""Orders with no shipping address, which the customer fetches. They never go to the billing address."""

from __future__ import annotations

import re
from collections import defaultdict

from stowroute.common.errors import Finding
from stowroute.reading.contents.customers.billing_columns import is_the_payers, payer_columns
from stowroute.reading.contents.customers.sites import COORDINATES, marks_depot
from stowroute.reading.contents.first_lines import order_key
from stowroute.reading.files.sheets import Row
from stowroute.reading.findings import rows_named
from stowroute.reading.notation.vocabulary import is_blank, plain_word
from stowroute.reading.values.cells import Cells, loose_id

PICKUP = "pickup"
_ADDRESS = ("address", "postcode", "city")
_FETCHED = re.compile(
    r"\b(pick(ed|s|ing)? ?up|click (and |n )?collect|will ?(call|collect)|in ?store"
    r"|(customer|store|shop|self) collect\w*|collect(ion|ed|ing|s)? (from|in|at|by)"
    r"|\w*abhol\w*|retrait|\w*afha[al]\w*|recogida en)\b"
    r"|^collect(ion|s)?$"
)
_SAYING_SO = (
    "notes",
    "type",
    "status",
    "delivery_status",
    "window",
    "address",
    "address_2",
    "route",
    "truck",
)


def leave_out_pickups(cells: Cells) -> None:
    own = [name for name in _ADDRESS if name in cells.columns and not is_the_payers(cells, name)]
    is_all_placed = all(row.cells[n] for n in cells.indexes_of(COORDINATES) for row in cells.rows)
    if not cells.has_any(*_ADDRESS, *COORDINATES) or (is_all_placed and not cells.has_any(*_ADDRESS)):
        return
    orders: defaultdict[tuple[str, str], list[Row]] = defaultdict(list)
    addressed = set()
    for row in cells.rows:
        key = order_key(cells, row)
        if any(_is_an_address(cells.text(row, name)) for name in own) or marks_depot(cells, row):
            addressed.add(key)
        else:
            orders[key if any(key) else ("", f"row {row.number}")].append(row)
    headers, pinned = cells.table.grid.headers, set(map(loose_id, cells.choices.pin))
    telling = [headers.index(header) for header in cells.table.ignored]
    telling += [cells.columns[name].index for name in _SAYING_SO if name in cells.columns]
    billing, unexplained = payer_columns(cells, _ADDRESS), []
    for key, rows in orders.items():
        is_placed = any(cells.text(row, name) for row in rows for name in COORDINATES)
        if key in addressed or (is_placed and not cells.has_any(*_ADDRESS)):
            continue
        said = next(((n, row) for row in rows for n in telling if _is_fetched(row.cells[n])), None)
        if said:
            reason = f"To be fetched, with no shipping address ({headers[said[0]]}: {said[1].cells[said[0]]})"
        elif (
            own
            and not is_placed
            and pinned.isdisjoint(map(loose_id, order_key(cells, rows[0])))
            and any(row.cells[n] for row in rows for n in billing)
        ):
            reason = "It has only a billing address"
            unexplained.append(rows[0].number)
        else:
            continue
        for row in rows:
            cells.note_left_out(row, PICKUP, reason)
    cells.drop_left_out()
    if unexplained:
        message = (
            f"There is no shipping address in {rows_named(unexplained)}, so that is left out as fetched from "
            "the shop. If it is to be delivered, enter the address."
        )
        cells.findings.ask_to_confirm("no-address", Finding(message, cells.table.source))


def _is_an_address(cell: str) -> bool:
    """Some write "Customer collects" in its place."""
    return not is_blank(cell) and not (_is_fetched(cell) and not any(map(str.isdigit, cell)))


def _is_fetched(cell: str) -> bool:
    words = plain_word(cell)
    return bool(_FETCHED.search(words)) and not re.search(
        r"\b(not?|if|old|(lane|road|street|rd|st)$)\b", words
    )
