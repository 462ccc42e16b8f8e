"""Which rows are one stop: the orders for one customer, place and window, and not for different trucks."""

from __future__ import annotations

from dataclasses import dataclass, field

from stowroute.reading.contents.customers.sites import ADDRESS_PARTS, COORDINATES, marks_depot, name_in
from stowroute.reading.files.sheets import Row
from stowroute.reading.notation.numbers import parse_degrees
from stowroute.reading.tables.fields.stops import WINDOWS
from stowroute.reading.values.cells import Cells, plain_id, without_text_mark

_ALIKE = ("place", "window", "route", "truck")
_Cells = tuple[object, ...]


@dataclass
class _Stop:
    owner: str
    order: str  # its first
    place: _Cells = ()
    window: _Cells = ()
    route: _Cells = ()
    truck: _Cells = ()
    rows: list[int] = field(default_factory=list)

    def takes(self, other: _Stop) -> bool:
        pairs = ((getattr(self, name), getattr(other, name)) for name in _ALIKE)
        return all(own == theirs or not own or not theirs for own, theirs in pairs)


def stop_ids(cells: Cells, owners: list[str]) -> list[str]:
    """Each row's stop. A customer with several has an order number in their ids."""
    if "order_id" not in cells.columns or "customer_id" not in cells.columns:
        return owners
    is_order = cells.columns["order_id"].index == cells.columns["customer_id"].index
    orders: dict[tuple[str, str], _Stop] = {}
    for position, (owner, row) in enumerate(zip(owners, cells.rows, strict=True)):
        order = plain_id(cells.text(row, "order_id"))
        if owner and not marks_depot(cells, row):
            found = orders.setdefault((owner, order), _Stop(owner, order))
            found.place, found.window = (
                found.place or _place(cells, row),
                found.window or _texts(cells, row, WINDOWS),
            )
            found.route = found.route or _texts(cells, row, ("route",))
            found.truck = found.truck or _texts(cells, row, ("truck",))
            found.rows.append(position)
    stops: dict[str, list[_Stop]] = {}
    for each in orders.values():
        name = name_in(cells, cells.rows[each.rows[0]]).casefold() if is_order and each.place else ""
        known = stops.setdefault(name or each.owner, [])
        if same := next((stop for stop in known if stop.takes(each)), None):
            for part in _ALIKE:
                setattr(same, part, getattr(same, part) or getattr(each, part))
            same.rows += each.rows
        else:
            known.append(each)
    ids = list(owners)
    for stop, is_alone in ((stop, len(known) == 1) for known in stops.values() for stop in known):
        for position in stop.rows:
            ids[position] = (
                stop.owner if is_alone or is_order or not stop.order else f"{stop.owner} ({stop.order})"
            )
    return ids


def _place(cells: Cells, row: Row) -> _Cells:
    if written := _texts(cells, row, COORDINATES):
        return tuple(parse_degrees(str(cell)) or cell for cell in written)
    return _texts(cells, row, (*ADDRESS_PARTS, "house_number"))


def _texts(cells: Cells, row: Row, fields: tuple[str, ...]) -> _Cells:
    found = tuple(
        without_text_mark(cells.text(row, name)).casefold() for name in fields if name in cells.columns
    )
    return found if any(found) else ()
