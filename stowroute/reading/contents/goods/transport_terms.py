"""How each line travels: on which load unit, how cold, and apart from what.

A line's own cell comes first, then its product's, its order's, its customer's and the firm's usual one.
"""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from functools import cached_property
from itertools import chain
from typing import Any

from solver import Item, Temperature
from solver.for_app import LOOSE
from stowroute.common.errors import quoted
from stowroute.reading.contents.equipment import temperature_in, temperature_needed
from stowroute.reading.contents.first_lines import order_key
from stowroute.reading.contents.goods.bulk import Line
from stowroute.reading.contents.goods.catalogue import Catalogue
from stowroute.reading.contents.goods.kept_apart import classes_kept_apart, names_of
from stowroute.reading.contents.goods.load_units import UnitNames
from stowroute.reading.contents.goods.lookalike_columns import is_ready_pallet
from stowroute.reading.contents.goods.products import TERMS, UNKNOWN, Product, terms_in
from stowroute.reading.files.sheets import Row
from stowroute.reading.notation import words
from stowroute.reading.notation.hazards import classes_in
from stowroute.reading.notation.vocabulary import COLLECT
from stowroute.reading.values.cells import Cells, loose_id, plain_id

_COLDER = list(Temperature).index


class TransportTerms:
    def __init__(self, goods: Cells, customers: Cells | None, catalogue: Catalogue, units: UnitNames) -> None:
        self._goods, self._catalogue, self._units = goods, catalogue, units
        tables = [each for each in (goods.table, customers and customers.table, catalogue.table) if each]
        # In such a truck a need alone would leave cold goods in the ambient compartment.
        self._goes_by_needs = any(truck.compartments for truck in goods.trucks) and not any(
            "temperature" in table.columns for table in tables
        )
        has_terms = customers and (customers.has_any(*TERMS) or customers.also_read or self._goes_by_needs)
        self._customers = customers if has_terms else None
        self._usual_unit = units.usual()
        self._is_stated = goods.has_any(*TERMS) or bool(goods.also_read) or self._goes_by_needs
        self._classes: dict[int, tuple[str, ...]] = {}  # by row

    def of_line(self, row: Row, listed: Product, goods: Product, are_pallets: bool) -> dict[str, Any]:
        """The fields of its item. `goods` is the listed product as the line completes it."""
        cells = self._goods
        if not (
            self._is_stated
            or self._customers
            or self._usual_unit
            or (listed is not UNKNOWN and listed.has_terms)
        ):
            return {}
        own = terms_in(cells, row) if self._is_stated else {}
        is_collected = cells.jobs.get(row.number) == COLLECT
        fields = self._kept_apart(row, own, listed)
        temperature = self._temperature(row, own.get("temperature"), listed, is_collected)
        if are_pallets:
            unit = LOOSE if self._inherited_unit(row) else ""
        else:
            unit = self._own_unit(row, own.get("load_unit", ""), listed, goods, is_collected)
        return fields | {"temperature": temperature or Temperature.AMBIENT, "load_unit": unit}

    def _temperature(
        self, row: Row, own: Temperature | None, listed: Product, is_collected: bool
    ) -> Temperature | None:
        if own and listed.temperature and _COLDER(own) < _COLDER(listed.temperature):
            message = "In {rows} this is warmer than the list of products says. The line's holds."
            self._goods.remark(row, "temperature", message)
        if own or listed.temperature or is_collected:
            return own or listed.temperature
        above = self._above(row, "temperature")
        found = [temperature_in(*each) for each in above]
        if self._goes_by_needs and not any(found):
            cells = (table.text(each, "needs") for table, each in ((self._goods, row), *above))
            found = [temperature_needed((*listed.needs, *chain.from_iterable(map(words.listed, cells))))]
        return max(filter(None, found), key=_COLDER, default=None)

    def _own_unit(self, row: Row, own: str, listed: Product, goods: Product, is_collected: bool) -> str:
        """Empty if neither the line nor its product names one."""
        cells = self._goods
        if own:
            return self._units.named_in(cells, row, "load_unit", own)
        if is_collected:
            return ""
        name = listed.load_unit and self._units.named_in(cells, row, "item_id", listed.load_unit)
        is_as_listed = name and (goods.length, goods.height) == (listed.length, listed.height)
        unit = None if is_as_listed else self._units.unit(name or self._inherited_unit(row))
        if unit and is_ready_pallet(cells, row, goods, unit):
            message = "The goods in {rows} are taken to be ready pallets, and are not picked onto another."
            cells.remark(row, "item_id", message)
            return LOOSE
        return name

    def _kept_apart(self, row: Row, own: dict[str, Any], listed: Product) -> dict[str, Any]:
        group, others, hazard = (
            own.get(name) or getattr(listed, name) for name in ("group", "apart_from", "hazard_class")
        )
        if classes := classes_in(hazard) if hazard else ():
            self._classes[row.number] = classes
            group = "; ".join(dict.fromkeys(filter(None, (group, *classes))))
        names = names_of(plain_id(self._goods.text(row, "item_id")), group) if others else set()
        if itself := next((name for name in others if name.casefold() in names), None):
            message = (
                f"This line is to be kept apart from {quoted(itself)}, which is its own article or group. "
                "Name only the other goods."
            )
            self._goods.fail(row, "apart_from" if own.get("apart_from") else "item_id", message)
            others = ()
        return {"group": group, "apart_from": others}

    def with_hazards(self, lines: list[Line]) -> list[Line]:
        """Once every line's class is known."""
        classes = {
            row.number: self._classes[row.number] for row, i in lines if i and row.number in self._classes
        }
        if not classes:
            return lines
        listing = self._catalogue.table
        is_listed = listing and "hazard_class" not in self._goods.columns
        counts = Counter(name for own in classes.values() for name in own)
        apart = classes_kept_apart(
            counts,
            listing if listing and is_listed else self._goods.table,
            self._goods.choices,
            self._goods.findings,
        )

        def completed(item: Item, own: tuple[str, ...]) -> Item:
            names = names_of(item.id, item.group)
            others = [other for name in own for other in apart.get(name, ()) if other not in names]
            return replace(item, apart_from=tuple(dict.fromkeys((*item.apart_from, *others))))

        return [
            Line(row, completed(item, classes[row.number]) if item and row.number in classes else item)
            for row, item in lines
        ]

    def with_units(self, lines: list[Line]) -> tuple[list[Line], str]:
        """One customer's lines and its load unit. Where its orders differ in that, their lines name it."""
        if not (self._usual_unit or self._customers or self._goods.first_lines):
            return lines, ""
        inherited = {row.number: self._inherited_unit(row) for row, i in lines if i and not i.collect}
        names = set(inherited.values())
        usual = names.pop() if len(names) == 1 else ""

        def completed(row: Row, item: Item) -> Item:
            name = inherited.get(row.number, usual)
            return item if item.load_unit or name == usual else replace(item, load_unit=name)

        return [Line(row, item and completed(row, item)) for row, item in lines], usual

    def _inherited_unit(self, row: Row) -> str:
        for cells, above in self._above(row, "load_unit"):
            if text := terms_in(cells, above).get("load_unit"):
                name = self._units.named_in(cells, above, "load_unit", text)
                return "" if name == LOOSE else name
        return self._usual_unit

    def _above(self, row: Row, field: str) -> list[tuple[Cells, Row]]:
        """The rows that speak for a line: its order's first, or those in the table of customers."""
        if first := self._goods.first_lines.get((field, row.number)):
            return [(self._goods, first)]
        if self._customers is None:
            return []
        owner, order = map(loose_id, order_key(self._goods, row))
        by_order, by_owner = self._customer_rows
        rows = by_owner.get(owner) or by_order.get(owner, [])
        of_order = [each for each in by_order.get(order, ()) if not rows or each in rows]
        return [(self._customers, each) for each in of_order or rows]

    @cached_property
    def _customer_rows(self) -> tuple[dict[str, list[Row]], dict[str, list[Row]]]:
        """By order number, and by id or else by name."""
        assert self._customers
        found: dict[str, dict[str, list[Row]]] = {"order_id": {}, "customer_id": {}, "name": {}}
        for field, rows in found.items():
            for row in self._customers.rows:
                if key := loose_id(self._customers.text(row, field)):
                    rows.setdefault(key, []).append(row)
        return found["order_id"], found["name"] | found["customer_id"]
