"""The minutes that services and collections add to their order's stop."""

from __future__ import annotations

from collections import defaultdict

from stowroute.reading.contents.first_lines import order_key
from stowroute.reading.contents.goods.catalogue import Catalogue
from stowroute.reading.files.sheets import Row
from stowroute.reading.notation.vocabulary import COLLECT, SERVICE
from stowroute.reading.tables.headers import words_of
from stowroute.reading.values.cells import Cells, plain_id

_Orders = defaultdict[tuple[str, str], list[Row]]


def minutes_of(cells: Cells, row: Row, catalogue: Catalogue) -> float | None:
    own = cells.amount(row, "service_minutes")
    return catalogue.as_service(plain_id(cells.text(row, "item_id")))[1] if own is None else own


def _times_done(cells: Cells, row: Row) -> float:
    """A service's minutes are for each of its quantity, unless they are called a total."""
    header = cells.columns["service_minutes"].header if cells.text(row, "service_minutes") else ""
    if "total" in words_of(header):
        return 1.0
    count = cells.amount(row, "quantity", 1.0, signed=True)
    return 1.0 if count is None else abs(count)


def add_minutes(cells: Cells, jobs: dict[int, str], catalogue: Catalogue) -> None:
    """Minutes that are the same on all lines of each order are the order's, and count once."""
    goods: _Orders = defaultdict(list)
    services: _Orders = defaultdict(list)
    for row in cells.rows:
        (services if jobs.get(row.number) == SERVICE else goods)[order_key(cells, row)].append(row)
    of_customer = {owner: rows for (owner, _), rows in reversed(goods.items()) if owner}
    mixed = {key for key, rows in goods.items() if len({jobs.get(r.number) == COLLECT for r in rows}) > 1}
    minutes = {
        row.number: minutes_of(cells, row, catalogue)
        if jobs.get(row.number) == SERVICE
        else cells.amount(row, "service_minutes")
        for key in (*services, *mixed)
        for row in (*goods.get(key, ()), *services.get(key, ()))
    }
    differs = any(
        len({minutes[row.number] for row in (*goods.get(key, ()), *services.get(key, ()))}) > 1
        for key in (*services, *mixed)
    )
    is_repeated = not differs and sum(len(services[key]) for key in services if key in goods) > 1
    for key, rows in services.items():
        added = sum(each * _times_done(cells, row) for row in rows if (each := minutes[row.number]))
        own = goods.get(key) or of_customer.get(key[0])
        if own is None and (added or "item_id" not in cells.columns):
            for row in rows:
                cells.note_left_out(row, "visit", "A visit with nothing to deliver, which cannot be planned")
        elif own and added and not (is_repeated and key in goods):
            cells.added_minutes[own[0].number] = cells.added_minutes.get(own[0].number, 0) + added
    if differs and "service_minutes" in cells.columns:
        _sum_differing(cells, list(goods.values()))


def _sum_differing(cells: Cells, orders: list[list[Row]]) -> None:
    """The minutes are by line, so lines that differ do not contradict each other."""
    index, cleared = cells.columns["service_minutes"].index, set()
    for first, *others in ([row for row in rows if row.cells[index]] or rows for rows in orders):
        if any(row.cells[index] != first.cells[index] for row in others):
            added = sum(cells.amount(row, "service_minutes") or 0 for row in others)
            cells.added_minutes[first.number] = cells.added_minutes.get(first.number, 0) + added
            cleared |= {row.number for row in others}
    cells.rows = [
        Row(row.number, [*row.cells[:index], "", *row.cells[index + 1 :]]) if row.number in cleared else row
        for row in cells.rows
    ]
