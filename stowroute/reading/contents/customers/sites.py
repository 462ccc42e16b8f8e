"""Customers and the depot: who they are, where, and when they are open."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from solver import Priority
from stowroute.common.errors import Finding
from stowroute.reading.choices import Kind
from stowroute.reading.contents.carried_columns import CarriedColumns, merged_extras
from stowroute.reading.contents.customers.windows import windows_in
from stowroute.reading.contents.equipment import Equipment, implied_by
from stowroute.reading.files.sheets import Row
from stowroute.reading.notation.numbers import parse_degrees, parse_pair
from stowroute.reading.notation.vocabulary import DEPOT_WORDS
from stowroute.reading.notation.words import YES, listed
from stowroute.reading.tables.fields import PLAIN_CUSTOMER
from stowroute.reading.tables.fields.stops import WINDOWS
from stowroute.reading.tables.headers import words_of
from stowroute.reading.values.cells import Cells, or_unlimited, plain_id
from stowroute.traffic.areas import area_key

NAME_PARTS = ("name", "first_name", "last_name")
ADDRESS_PARTS = ("address", "postcode", "city", "state", "country")
COORDINATES = ("latitude", "longitude", "coordinates", "x", "y")
_SITE_FIELDS = (*NAME_PARTS, *COORDINATES, *ADDRESS_PARTS, "house_number")
_PAPERS = ("order_id", "phone", "notes")
_DETAILS = ("needs", "temperature", "priority", *PLAIN_CUSTOMER)
_COLUMNS_OF = {
    "point": ("latitude", "coordinates", "x"),
    "window_start": ("window_start", "window"),
    "window_end": ("window_end", "window"),
    "closed": ("window_2_start", "window_2", "window"),
}
_ANOTHER = {
    "truck": (
        "An earlier line of this stop names another truck. Make them agree, or give each an order number."
    ),
    "route": "An earlier line of the same stop names another route than {rows}, and the first is taken.",
}


@dataclass(eq=False)
class SiteEntry:
    """All that the rows say about one site."""

    id: str
    cells: Cells | None = None  # where it first appears; None for a depot that the user typed in
    row: Row | None = None
    values: dict[str, Any] = field(default_factory=dict)
    is_depot: bool = False
    is_usual: bool = False  # a depot of the set-up
    faulty: bool = False  # its coordinates already have an error
    papers: dict[str, dict[str, None]] = field(default_factory=lambda: {name: {} for name in _PAPERS})
    needs: dict[str, None] = field(default_factory=dict)
    implied_needs: dict[str, None] = field(default_factory=dict)
    priorities: set[Priority] = field(default_factory=set)
    plain: dict[str, Any] = field(default_factory=dict)
    extras: dict[str, str] = field(default_factory=dict)
    added_minutes: float = 0.0  # of its services
    carrier_costs: dict[str, list[float]] = field(default_factory=dict)  # by order, those of its lines

    def finding(self, message: str, *fields: str) -> Finding:
        """Placed in the first of these columns that the table has."""
        if self.cells is None or self.row is None:
            return Finding(message, flag="--depot")
        present = (name for name in fields if name in self.cells.columns)
        return self.cells.finding(self.row, next(present, "customer_id"), message)

    def site_values(self) -> dict[str, Any]:
        x, y = self.values["point"]
        return {
            "id": self.id,
            "x": x,
            "y": y,
            "name": self.values.get("name", ""),
            "address": self.values.get("address", ""),
            "window_start": float(self.values.get("window_start", 0)),
            "window_end": float(or_unlimited(self.values.get("window_end"))),
            "closed": self.values.get("closed", ()),
            "found_only": self.values.get("found_only", ""),
            "area": self.values.get("area", ""),
            "placed_by": self.values.get("placed_by", ""),
        }

    def note(self, cells: Cells, row: Row, extras: CarriedColumns) -> None:
        """Gather what a row says of its paperwork, its needs and its priority."""
        for name, found in self.papers.items():
            if cell := cells.text(row, name):
                found[str(cell) if name == "notes" else plain_id(cell)] = None
        self.added_minutes += cells.added_minutes.get(row.number, 0.0)
        if not (cells.has_any(*_DETAILS) or cells.also_read or extras):
            return
        if needs := cells.text(row, "needs"):
            self.needs |= dict.fromkeys(listed(needs) or ([needs] if needs == "1" else []))
        self.implied_needs |= dict.fromkeys(implied_by(cells, row))
        if priority := cells.words.meaning(row, "priority"):
            self.priorities.add(Priority(priority))
        values = cells.plain_values(row, PLAIN_CUSTOMER)
        if "carrier_cost" in cells.columns:
            prices = self.carrier_costs.setdefault(plain_id(cells.text(row, "order_id")), [])
            prices += filter(None, [values.pop("carrier_cost", None)])
        for name, value in values.items():
            known = self.plain.setdefault(name, value)
            if name in ("truck", "route") and known.casefold() != value.casefold():
                complain = cells.fail if name == "truck" else cells.remark
                complain(row, name, _ANOTHER[name])
            elif isinstance(value, str) and name not in _ANOTHER:
                self.plain[name] = merged_extras({name: known}, {name: value})[name]
        if carried := extras.of_customer(row):
            self.extras = merged_extras(self.extras, carried)

    def paperwork(self, equipment: Equipment) -> dict[str, Any]:
        """Of several orders, the highest priority holds."""
        papers = {
            name: ("; " if name == "notes" else ", ").join(found) for name, found in self.papers.items()
        }
        priority = max(self.priorities, key=list(Priority).index, default=Priority.NORMAL)
        needs = equipment.needs(self.needs, self.implied_needs)
        plain = {**self.plain, "carrier_cost": self._carrier_cost()}
        return {**papers, **plain, "needs": needs, "priority": priority, "extras": self.extras}

    def _carrier_cost(self) -> float | None:
        """For all its orders, which go together. The same price on every line of one is the order's."""
        orders = self.carrier_costs.values()
        if not orders or not all(orders):
            return None
        return sum(sum(prices) if len(set(prices)) > 1 else prices[0] for prices in orders)


def name_in(cells: Cells, row: Row) -> str:
    """In one column, or in two."""
    person = " ".join(filter(None, (cells.text(row, part) for part in NAME_PARTS[1:])))
    return str(cells.text(row, "name")) or person


def address_in(cells: Cells, row: Row) -> str:
    street, postcode, *rest = (cells.text(row, part) for part in ADDRESS_PARTS)
    return ", ".join(
        filter(
            None, (f"{street} {plain_id(cells.text(row, 'house_number'))}".strip(), plain_id(postcode), *rest)
        )
    )


def is_planar(cells: Cells) -> bool:
    return any(cells.text(row, "x") or cells.text(row, "y") for row in cells.rows)


def require_places(cells: Cells) -> bool:
    columns = cells.columns
    if "latitude" in columns or "longitude" in columns:
        return cells.require("latitude", "longitude")
    if "x" in columns or "y" in columns:
        return cells.require("x", "y")
    return bool({"coordinates", *ADDRESS_PARTS} & set(columns)) or cells.require("latitude", "longitude")


def marks_depot(cells: Cells, row: Row) -> bool:
    if cells.table.kind is Kind.DEPOT:
        return True
    kind = cells.text(row, "type").casefold()
    return kind in DEPOT_WORDS or (kind in YES and "depot" in words_of(cells.columns["type"].header))


def customer_ids(cells: Cells, *, required: bool = True) -> list[str]:
    """Each row's customer."""
    ids: list[str] = []
    for row in cells.rows:
        name = plain_id(cells.text(row, "customer_id"))
        if not name and (marks_depot(cells, row) or cells.text(row, "name").casefold() in DEPOT_WORDS):
            name = (
                str(cells.text(row, "name")) if cells.table.kind is Kind.DEPOT and cells.rows[1:] else "Depot"
            )
        if required and not name:
            cells.fail(row, "customer_id", "Every row needs its customer's id. Enter it, or delete the row.")
        ids.append(name)
    return ids


def add_entries(cells: Cells, owners: list[str], ids: list[str], entries: dict[str, SiteEntry]) -> None:
    """Rows with the same id are one site, and must agree."""
    placed = require_places(cells)
    fields = (*_SITE_FIELDS, "type", *WINDOWS, "service_minutes")
    indexes = [cells.columns[name].index for name in fields if name in cells.columns]
    seen, extras = set(), CarriedColumns(cells)
    spellings = {area_key(area): area for entry in entries.values() if (area := entry.values.get("area"))}
    for owner, name, row in zip(owners, ids, cells.rows, strict=True):
        if name:
            entries.setdefault(name, SiteEntry(name, cells, row)).note(cells, row, extras)
            cells.became[row.number] = name
            if area := cells.area(row):
                _note_area(cells, row, entries[name], spellings.setdefault(area_key(area), area))
        written = (name, *(row.cells[index] for index in indexes))
        if not name or written in seen:
            continue
        seen.add(written)
        entry = entries[name]
        entry.is_depot |= marks_depot(cells, row)
        point = point_in(cells, row) if placed else None
        has_coordinates = any(cells.text(row, axis) for axis in COORDINATES)
        entry.faulty |= not placed or (has_coordinates and point is None)
        start, end, closed = windows_in(cells, row, marks_depot(cells, row))
        values: dict[str, Any] = {
            "name": name_in(cells, row) or (owner if name.startswith(f"{owner} (") else None),
            "address": address_in(cells, row) or None,
            "point": point,
            "window_start": start,
            "window_end": end,
            "closed": closed or None,
            "service_minutes": cells.amount(row, "service_minutes"),
        }
        if len(entry.papers["order_id"]) > 1 and (minutes := values.pop("service_minutes")) is not None:
            entry.values["service_minutes"] = max(minutes, entry.values.get("service_minutes", 0))
        for key, value in values.items():
            if value is not None and entry.values.setdefault(key, value) != value:
                _disagree(cells, row, entry, key)
        if entry.values.get("window_start", 0) > or_unlimited(entry.values.get("window_end")):
            _disagree(cells, row, entry, "window_end" if end is not None else "window_start")


def _note_area(cells: Cells, row: Row, entry: SiteEntry, area: str) -> None:
    if entry.values.setdefault("area", area) != area and cells.has_any("area"):
        message = "An earlier line of the same stop names another area than {rows}, and the first is taken."
        cells.remark(row, "area", message)


def _disagree(cells: Cells, row: Row, entry: SiteEntry, key: str) -> None:
    column = next((name for name in _COLUMNS_OF.get(key, (key,)) if name in cells.columns), "customer_id")
    first = entry.finding("")
    where = f"row {first.row}" + (f" of {first.source}" if first.source != cells.table.source else "")
    what = {"point": "location", "closed": "window", "service_minutes": "service time"}.get(
        key, key.replace("_", " ")
    )
    message = f"{entry.id} has another {what} in {where}. Make them agree, or give each stop its own id."
    only_wording = key == "name" or (key == "address" and "point" in entry.values)
    (cells.findings.warnings if only_wording else cells.findings.errors).append(
        cells.finding(row, column, message)
    )


def point_in(cells: Cells, row: Row) -> tuple[float, float] | None:
    """(x, y), which on the globe is (longitude, latitude)."""
    for axes in (("longitude", "latitude"), ("x", "y")):
        if any(cells.text(row, axis) for axis in axes):
            x, y = (_coordinate(cells, row, axis) for axis in axes)
            if x is None or y is None:
                return None
            return (x, y) if "x" in axes or _on_the_globe(cells, row, x, y) else None
    if not (both := cells.text(row, "coordinates")):
        return None
    if (pair := parse_pair(both)) is None:
        cells.fail(row, "coordinates", "Write latitude and longitude like 52.48, -1.89.")
        return None
    return (pair[1], pair[0]) if _on_the_globe(cells, row, pair[1], pair[0]) else None


def _coordinate(cells: Cells, row: Row, axis: str) -> float | None:
    cell = cells.text(row, axis)
    if cell and axis in ("x", "y"):
        return cells.amount(row, axis, signed=True)
    if (degrees := parse_degrees(cell)) is None:
        cells.fail(row, axis, f"This is not a coordinate. Enter the {axis} as a number, like 52.48.")
    return degrees


def _on_the_globe(cells: Cells, row: Row, longitude: float, latitude: float) -> bool:
    swapped = 90 < abs(latitude) <= 180 and abs(longitude) <= 90
    remedy = "Latitude and longitude look swapped; exchange them." if swapped else "Check its decimal mark."
    for axis, degrees, most in (("latitude", latitude, 90), ("longitude", longitude, 180)):
        if abs(degrees) > most:
            column = axis if axis in cells.columns else "coordinates"
            cells.fail(row, column, f"A {axis} lies between -{most} and {most}. {remedy}")
    return abs(latitude) <= 90 and abs(longitude) <= 180
