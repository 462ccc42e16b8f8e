"""A day's orders as tables that a planner edits, and the orders that the edited tables mean.

A cell that was not edited keeps its exact value: what is on screen is rounded, and may be in inches.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd

from solver import Customer, Item, LoadUnit, Problem, Site, Vehicle
from solver.for_app import LOOSE
from stowroute.common.names import unused_name
from stowroute.common.units import Units
from stowroute.places.candidates import ROUGH
from stowroute.reading.articles_to_measure import UNNAMED_GOODS, UNNAMED_PALLET
from stowroute.reading.articles_to_measure import article_of as without_mark
from stowroute.reading.choices import Choices, Kind
from stowroute.reading.contents.customers.map_pins import PIN, Pins, address_key, has_house_number
from stowroute.reading.contents.equipment import COLD_NEEDS, FREEZER, REFRIGERATED, Equipment
from stowroute.reading.contents.goods.catalogue import Catalogue
from stowroute.reading.contents.goods.load_units import UnitNames
from stowroute.reading.contents.goods.products import Product
from stowroute.reading.findings import Findings, some
from stowroute.reading.notation.clocks import format_clock, parse_clock, split_span, split_windows
from stowroute.reading.notation.load_units import overlaid
from stowroute.reading.notation.words import listed
from stowroute.reading.tables.fields import FIELDS, PLAIN_CUSTOMER, SIDES
from stowroute.reading.tables.fields.showing import cells_of, dtype_of, stored
from stowroute.roads.address_search import AddressSearch
from stowroute.scenarios.item_cells import (
    AMOUNT_FIELDS,
    ITEM_COLUMNS,
    UNTOUCHED,
    article_of,
    cells_of_item,
    edited_item,
    new_item,
)
from stowroute.scenarios.late_goods import (
    cold_needs,
    terms_of,
    usual_load_unit,
    usual_minutes,
    with_hazards_apart,
    with_its_unit,
    with_late_line,
)
from stowroute.traffic.areas import area_key

_SITE_COLUMNS = {"customer": "string", "x": "Float64", "y": "Float64"}
_HOURS_COLUMNS = {
    "window_start": "string",
    "window_end": "string",
    "service_minutes": "Float64",
    "closed": "string",
    "priority": "string",
    "needs": "string",
    **{name: dtype_of(each) for name, each in PLAIN_CUSTOMER.items()},
    "area": "string",
}
_CONTACT_COLUMNS = dict.fromkeys(("address", "phone", "notes", "order_id"), "string")

_Cells = dict[str, Any]


@dataclass
class OrderSheets:
    """Each `apply_` method changes `customers`, or adds to `mistakes` so that all are reported at once."""

    base: Problem
    units: Units
    products: Mapping[str, Product] = field(default_factory=dict)
    pins: Pins = field(default_factory=dict)
    fleet: Sequence[Vehicle] = ()  # as it is edited; if empty, the day's
    load_units: Sequence[LoadUnit] = ()  # the firm's; the day's are added
    answers: Choices = field(default_factory=Choices)  # the firm's, about hazard classes and units' names
    areas: Sequence[str] = ()  # the firm's; those of the day's traffic are added
    customers: dict[str, Customer] = field(init=False)
    mistakes: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.customers = dict(self.base.customers_by_id)
        self.fleet = self.fleet or self.base.fleet
        self.load_units = overlaid(self.load_units, self.base.load_units)
        self._equipment = Equipment(self.fleet, None)
        areas = (*self.areas, *(period.area for period in self.base.travel.traffic if period.area))
        self.areas = sorted({area_key(name): name for name in areas}.values())

    def equipped_fleet(self) -> tuple[Vehicle, ...]:
        """With the usual name of whatever a late order needs, where a truck has it under another."""
        return self._equipment.equipped(self.fleet)

    def windows(self) -> pd.DataFrame:
        rows = [
            (
                c.label,
                self._clock(c.window_start or math.inf),
                self._clock(c.window_end),
                c.service_minutes,
                "; ".join("-".join(map(self._clock, span)) for span in c.closed),
                c.priority.value,
                "; ".join(c.needs),
                *cells_of(c, PLAIN_CUSTOMER, self.units).values(),
                c.area,
            )
            for c in self.base.customers
        ]
        return _sheet(rows, {"customer": "string", **_HOURS_COLUMNS})

    def boxes(self) -> pd.DataFrame:
        rows = [(c.label, *cells_of_item(with_its_unit(c, item), self.units)) for c, item in self._lines()]
        return _sheet(rows, {"customer": "string", **ITEM_COLUMNS})

    def late_orders(self) -> pd.DataFrame:
        columns = _SITE_COLUMNS | ITEM_COLUMNS | _HOURS_COLUMNS | _CONTACT_COLUMNS
        return _sheet([[UNTOUCHED.get(column) for column in columns]] * 3, columns)

    def apply_windows(self, edited: pd.DataFrame) -> None:
        for row, cells in _edits(self.windows(), edited):
            key = self.base.customers[row].id
            with self._noting(self.customers[key].label):
                self.customers[key] = replace(self.customers[key], **self._hours(cells))

    def apply_boxes(self, edited: pd.DataFrame) -> None:
        """A quantity of zero drops the line, and dropping the last line drops the order."""
        lines = list(self._lines())
        for row, cells in _edits(self.boxes(), edited):
            key, item = lines[row][0].id, lines[row][1]
            customer = self.customers[key]
            with self._noting(f"{customer.label}, {item.id}"):
                if "load_unit" in cells:
                    cells["load_unit"] = self._load_unit(cells["load_unit"] or LOOSE)
                new = None if cells.get("quantity") == 0 else edited_item(item, cells, self.units)
                if items := tuple(filter(None, (new if old is item else old for old in customer.items))):
                    self.customers[key] = self._with_items(customer, items)
                else:
                    del self.customers[key]

    def apply_late_orders(self, edited: pd.DataFrame) -> None:
        """A row with a place starts an order. One without adds boxes to the customer that it names."""
        started: dict[str, str] = {}
        for number, row in enumerate(edited.to_dict("records"), 1):
            cells = {str(column): _content(cell) for column, cell in row.items()}
            if all(
                cells[column] is None
                for column in ("customer", "item", "x", "y", "diameter", *SIDES, *AMOUNT_FIELDS)
            ):
                continue
            with self._noting(f"Late orders, row {number}"):
                if cells["customer"] is None:
                    raise ValueError("it needs a customer's name.")
                if cells["address"] and cells["x"] is None and cells["customer"] not in started:
                    cells |= self._looked_up(cells["address"])
                name, place = cells["customer"], (cells["x"], cells["y"])
                known = self.customers.get(started.get(name, ""))
                if place == (None, None) or (known and place == (known.x, known.y)):
                    customer = self._with_line(known or self._named(name), cells)
                else:
                    customer = self._new_order(cells)
                    started[name] = customer.id
                self.customers[customer.id] = customer

    def separate_order(self, rows: Sequence[Mapping[str, Any]], like: Customer | None = None) -> Customer:
        """A stop of its own, from rows of `late_orders` without their empty cells. The first says whose.

        With `like`, it is at that customer's place and has its hours. Raises `ValueError` for a mistake.
        """
        blank = {column: UNTOUCHED.get(column) for column in self.late_orders().columns}
        first, *others = (blank | {name: _content(cell) for name, cell in row.items()} for row in rows)
        try:
            order = self._second_order(like, first) if like else self._placed_order(first)
            for cells in others:
                order = self._with_line(order, cells)
        except (ValueError, OverflowError) as mistake:
            raise ValueError(_in_headings(str(mistake))) from mistake
        return order

    def _placed_order(self, cells: _Cells) -> Customer:
        if cells["address"] and cells["x"] is None:
            cells = cells | self._looked_up(cells["address"])
        return self._new_order(cells)

    def _second_order(self, like: Customer, cells: _Cells) -> Customer:
        item = self._new_item(cells, like)
        item = replace(item, id=without_mark(item.id))
        fields: _Cells = {"order_id": "", "carrier_cost": None, "route": "", "sequence": None, "extras": {}}
        if cells["window_start"] or cells["window_end"]:
            fields |= {"window_start": 0.0, "window_end": math.inf, "closed": ()}
        fields |= self._hours(_filled(cells)) | _contact(cells)
        fields["needs"] = tuple(dict.fromkeys((*like.needs_of_all_goods, *self._needs(cells, item))))
        return replace(like, id=f"{like.label} (added)", name=like.label, items=(item,), **fields)

    def _with_items(self, customer: Customer, items: tuple[Item, ...]) -> Customer:
        """A need for cold comes and goes with the cold lines."""
        if {item.temperature for item in items} == {item.temperature for item in customer.items}:
            return replace(customer, items=items)
        needs = *customer.needs_of_all_goods, *self._equipment.needs((), cold_needs(items))
        return replace(customer, items=items, needs=tuple(dict.fromkeys(needs)))

    def _load_unit(self, text: str) -> str:
        if (name := UnitNames(self.load_units, self.answers, Findings()).find(text)) is None:
            raise ValueError(f'there is no load unit "{text}". Add it to the load units on the Plan page.')
        return name

    def _looked_up(self, address: str) -> _Cells:
        search = AddressSearch(self.base.provenance.place_sources, self.base.provenance.country)
        if not (self.base.geographic and search.is_possible):
            return {}
        if point := has_house_number(address) and self.pins.get(address_key(address)):
            return {"x": point[0], "y": point[1], "placed_by": PIN}
        match = search.find(address, (self.base.depot.x, self.base.depot.y))
        if not match.candidates:
            raise ValueError(f"its address was not found. Correct it, or give {self._coordinates()}.")
        if match.remark or match.candidates[1:]:
            places = some(
                f"{each.label} ({each.point[1]:.5f}, {each.point[0]:.5f})" for each in match.candidates
            )
            raise ValueError(
                f"its address may be {places}. Write the right one, or give {self._coordinates()}."
            )
        (x, y), level, *_ = match.candidates[0]
        return {"x": x, "y": y, "placed_by": level, "found_only": level if level in ROUGH else ""}

    def _named(self, name: str) -> Customer:
        found = [
            c for c in self.customers.values() if name.casefold() in (c.id.casefold(), c.label.casefold())
        ]
        if len(found) > 1:
            raise ValueError(f"several customers are called {name}. Use an id, such as {found[0].id}.")
        if not found:
            raise ValueError(f"{name} is a new customer, and needs {self._coordinates()}.")
        return found[0]

    def _with_line(self, customer: Customer, cells: _Cells) -> Customer:
        """Another order number or note joins those that the stop has."""
        item, items = self._new_item(cells, customer), customer.items
        fields = self._hours(_filled(cells)) | _contact(cells)
        fields["needs"] = tuple(dict.fromkeys((*customer.needs, *self._needs(cells, item))))
        if customer.notes and (note := cells["notes"]):
            fields["notes"] = customer.notes if note in customer.notes else f"{customer.notes}; {note}"
        if customer.order_id and (number := cells["order_id"]):
            items = tuple(replace(old, order_id=old.order_id or customer.order_id) for old in items)
            item, fields["order_id"] = replace(item, order_id=number), customer.order_id
            if number not in customer.order_id.split(", "):
                fields["order_id"] += f", {number}"
                prices = customer.carrier_cost, fields.get("carrier_cost")  # they go together, or not at all
                fields["carrier_cost"] = None if None in prices else sum(filter(None, prices))
        return replace(customer, items=with_late_line(customer, items, item), **fields)

    def _new_order(self, cells: _Cells) -> Customer:
        name, x, y = cells["customer"], cells["x"], cells["y"]
        if x is None or y is None:
            raise ValueError(f"{name} needs {self._coordinates()}.")
        if self.base.geographic and (abs(x) > 180 or abs(y) > 90):
            raise ValueError("latitude runs from -90 to 90, and longitude from -180 to 180.")
        ends = (truck.ends_at for truck in self.fleet if isinstance(truck.ends_at, Site))
        key = unused_name(name, [*(site.id for site in (*self.base.sites, *ends)), *self.customers])
        items = (self._new_item(cells, None),)
        hours = self._hours({"service_minutes": usual_minutes(self.base)} | _filled(cells))
        hours["needs"] = self._needs(cells, items[0])
        return Customer(
            id=key, name=name, x=x, y=y, items=items, date=self.base.date, **hours, **_contact(cells)
        )

    def _needs(self, cells: _Cells, item: Item) -> tuple[str, ...]:
        """Those typed, and its product's. An article that is not listed stays as cold as all its orders."""
        typed, article = listed(cells["needs"] or ""), cells["item"] or ""
        if product := Catalogue(self.products).find(article):
            implied = (need for need in product.implied_needs if need not in COLD_NEEDS.values())
            return self._equipment.needs((*typed, *product.needs), (*implied, *cold_needs([item])))
        is_named = article not in (UNNAMED_GOODS, UNNAMED_PALLET)
        orders = [c for c in self.base.customers if is_named and article in c.items_by_id]
        cold = [
            need
            for need in (FREEZER, REFRIGERATED)
            if orders and all(need in c.needs_of_all_goods for c in orders)
        ]
        return self._equipment.needs(typed, (*cold, *cold_needs([item])))

    def _new_item(self, cells: _Cells, customer: Customer | None) -> Item:
        orders, taken = list(self.customers.values()), list(customer.items_by_id if customer else ())
        day = [item for order in orders for item in order.items]  # as edited
        name = cells["item"] or (
            "Box"
            if cells["length"] or cells["diameter"]
            else UNNAMED_PALLET
            if cells["pallets"]
            else UNNAMED_GOODS
        )
        terms = terms_of(cells["item"] or "", Catalogue(self.products).find(name), orders, self.load_units)
        if cells["collect"]:
            terms.pop("load_unit", None)
            name += " (return)" if name in taken else ""
        item = new_item(
            unused_name(name, taken), cells, self._article(cells["item"], day), terms, day, self.units
        )
        unit = self._load_unit(item.load_unit) if item.load_unit else usual_load_unit(item, customer, orders)
        return with_hazards_apart(replace(item, load_unit=unit), orders, self.answers)

    def _article(self, name: str | None, day: Sequence[Item]) -> _Cells:
        """Its fields from the list of products, or else from the day's orders if these agree."""
        product = Catalogue(self.products).find(name or "")
        listed: list[Product | Item] = (
            [product] if product and (product.cubic_metres or product.weight) else []
        )
        ordered = [item for item in day if item.id == name and name not in (UNNAMED_GOODS, UNNAMED_PALLET)]
        measured = [item for item in ordered if item.is_measured]
        sources = listed if product and product.has_sizes else measured or listed or ordered
        found = [article_of(source) for source in sources]
        return found[0] if found and all(each == found[0] for each in found) else {}

    def _hours(self, cells: _Cells) -> _Cells:
        if_empty = {"window_start": 0.0, "window_end": math.inf, "service_minutes": 0.0}
        fields = {
            name: stored(each, cells[name], self.units)
            for name, each in PLAIN_CUSTOMER.items()
            if name in cells
        }
        if "closed" in cells:
            spans = (split_span(span) for span in split_windows(cells["closed"] or "") if span)
            fields["closed"] = tuple((self._minutes(ends[0]), self._minutes(ends[-1])) for ends in spans)
        if "needs" in cells:
            fields["needs"] = listed(cells["needs"] or "")
        if "area" in cells:
            fields["area"] = cells["area"] or ""
        if "priority" in cells:
            fields["priority"] = cells["priority"] or "normal"
        for column in if_empty.keys() & cells.keys():
            cell = cells[column]
            fields[column] = self._minutes(cell) if isinstance(cell, str) else float(cell or if_empty[column])
        return fields

    def _minutes(self, cell: str) -> float:
        if self.base.unitless and cell.replace(".", "", 1).isdecimal():
            return float(cell)
        if (minutes := parse_clock(cell)) is None:
            raise ValueError(f'"{cell}" is not a time. Write it as 8:30 or 14:00.')
        return minutes

    def _clock(self, minutes: float) -> str:
        if minutes == math.inf:
            return ""
        return f"{minutes:.10g}" if self.base.unitless else format_clock(minutes)

    def _coordinates(self) -> str:
        return "a latitude and a longitude" if self.base.geographic else "an x and a y"

    def _lines(self) -> Iterator[tuple[Customer, Item]]:
        return ((customer, item) for customer in self.base.customers for item in customer.items)

    @contextmanager
    def _noting(self, where: str) -> Iterator[None]:
        try:
            yield
        except (ValueError, OverflowError) as mistake:
            self.mistakes.append(f"{where}: {_in_headings(str(mistake))}")


def _in_headings(message: str) -> str:
    """The model names its fields as a program would."""
    for name, each in FIELDS[Kind.ORDERS].items():
        message = message.replace(f": {name} must", f": {each.title.lower()} must")
    return message


def _sheet(rows: Sequence[Sequence[object]], columns: dict[str, str]) -> pd.DataFrame:
    return pd.DataFrame(list(rows), columns=list(columns)).astype(columns)


def _edits(shown: pd.DataFrame, edited: pd.DataFrame) -> Iterator[tuple[int, _Cells]]:
    """The rows that were edited, each with the cells that were."""
    differs = shown.ne(edited).fillna(True) & ~(shown.isna() & edited.isna())
    for row in differs.index[differs.any(axis="columns")]:
        yield row, {column: _content(edited.at[row, column]) for column in shown.columns[differs.loc[row]]}


def _content(cell: Any) -> Any:
    """A plain Python value; None for any kind of empty cell."""
    if isinstance(cell, str):
        return " ".join(cell.split()) or None
    if pd.isna(cell):
        return None
    return cell.item() if hasattr(cell, "item") else cell


def _contact(cells: _Cells) -> _Cells:
    return {name: cells[name] for name in (*_CONTACT_COLUMNS, "found_only", "placed_by") if cells.get(name)}


def _filled(cells: _Cells) -> _Cells:
    return {column: cell for column, cell in cells.items() if cell is not None}
