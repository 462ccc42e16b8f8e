"""An order line as the cells of a planner's table, and the line that edited cells mean."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from solver import Item
from solver.for_app import CUBIC_METRE
from stowroute.common.units import Units
from stowroute.reading.articles_to_measure import UNNAMED_PALLET
from stowroute.reading.choices import Kind
from stowroute.reading.contents.goods.products import Product
from stowroute.reading.tables.fields import FIELDS, OCCASIONAL_ITEM, PLAIN_ITEM, SIDES
from stowroute.reading.tables.fields.showing import dtype_of, shown, stored

# What may stand in place of sizes, by the name of the item's field.
AMOUNT_FIELDS = {
    name: FIELDS[Kind.ITEMS][column]
    for name, column in (
        ("piece_volume", "volume"),
        ("pallets", "pallets"),
        ("loading_metres", "loading_metres"),
    )
}
OTHER_FIELDS = PLAIN_ITEM | OCCASIONAL_ITEM
ITEM_COLUMNS = {
    "item": "string",
    "collect": "boolean",
    "quantity": "Int64",
    **dict.fromkeys((*SIDES, "weight", *AMOUNT_FIELDS), "Float64"),
    **dict.fromkeys(("fragile", "stackable"), "boolean"),
    "rotation": "string",
    "max_load": "Float64",
    "floor_only": "boolean",
    **{name: dtype_of(each) for name, each in OTHER_FIELDS.items()},
}
UNTOUCHED = {"quantity": 1, "fragile": False, "stackable": True, "rotation": "upright", "floor_only": False}
UNTOUCHED["collect"] = False

Cells = dict[str, Any]


def cells_of_item(item: Item, units: Units) -> list[Any]:
    """In the order of `ITEM_COLUMNS`. What is not known is empty."""
    return [
        *(item.id, item.collect, item.quantity),
        *(units.size.value(getattr(item, side)) if item.is_measured else None for side in SIDES),
        units.weight.value(item.weight) if item.weight or item.is_measured else None,
        *(
            shown(field, getattr(item, name), units) if getattr(item, name) else None
            for name, field in AMOUNT_FIELDS.items()
        ),
        *(item.fragile, item.stackable, item.rotation.value),
        *(None if item.max_load is None else units.weight.value(item.max_load), item.floor_only),
        *(shown(field, getattr(item, name), units) for name, field in OTHER_FIELDS.items()),
    ]


def edited_item(item: Item, cells: Cells, units: Units) -> Item:
    """`cells` are those that changed. A box whose three sizes are emptied keeps its volume."""
    if item.is_measured and all(cells.get(side, 0) is None for side in SIDES):
        sizes: Cells = dict.fromkeys((*SIDES, "diameter"), 0)
        item = replace(item, **sizes, lies=False, piece_volume=item.volume / CUBIC_METRE)
        cells = {column: cell for column, cell in cells.items() if column not in SIDES}
    elif not item.is_measured and cells.keys() & set(SIDES):
        cells = dict.fromkeys(SIDES) | cells
    fields = _fields(cells, units)
    if fields.get("quantity", 0) > 0:
        item = item.with_quantity(fields["quantity"])
    elif fields.get("pallets") and item.quantity == math.ceil(item.pallets):  # its pieces are the pallets
        item = item.with_quantity(math.ceil(fields["pallets"]))
    if not item.is_measured and fields.keys() & set(SIDES):
        fields = {"piece_volume": 0.0} | fields
    if fields.get("diameter") == 0:
        fields["lies"] = False
    given = {name.removeprefix("piece_") for name in fields}
    edited = replace(item, **fields, estimated=tuple(each for each in item.estimated if each not in given))
    _require_sides_kept(edited, fields)
    if _takes_room(item) and not _takes_room(edited):
        raise ValueError("it would take no room. To drop the line, set its quantity to 0.")
    return edited


def _require_sides_kept(item: Item, fields: Cells) -> None:
    """Two sides of round goods follow from their diameter."""
    if lost := [side for side in SIDES if fields.get(side) not in (None, getattr(item, side))]:
        raise ValueError(f"it is round, so its {lost[0]} is its diameter. Change that, or empty it.")


def _takes_room(item: Item) -> bool:
    return bool(item.volume or item.pallets or item.loading_metres)


def new_item(name: str, cells: Cells, known: Cells, terms: Cells, day: Sequence[Item], units: Units) -> Item:
    """It must say what the `day`'s lines say, or it would seem to take no room.

    `known` is its article, which gives way to typed sizes. The `terms` on which it travels do not.
    """
    given = {column: cell for column, cell in cells.items() if cell not in (None, UNTOUCHED.get(column))}
    if name.startswith(UNNAMED_PALLET) and any(item.pallets for item in day) and "length" not in given:
        given.setdefault("pallets", cells["quantity"] or 1)
    needed = ["weight"] if any(item.weight for item in day) else []
    if "diameter" in given:
        known, needed = {}, ["length" if given.keys() & set(SIDES) == {"length"} else "height", *needed]
    elif given.keys() & set(SIDES):
        known, needed = {}, [*SIDES, *needed]
    elif not (given.keys() | known.keys()) & {*SIDES, *AMOUNT_FIELDS}:
        usual = [[amount] for amount in AMOUNT_FIELDS if any(getattr(item, amount) for item in day)]
        needed = [*(SIDES if any(item.is_measured for item in day) else next(iter(usual), [])), *needed]
    fields = _fields({column: None for column in needed if column not in known} | given, units, needed)
    item = Item(id=name, **known | terms | fields)
    _require_sides_kept(item, fields)
    if fields.keys() & set(AMOUNT_FIELDS) and not _takes_room(item):
        raise ValueError("it would take no room. Give it an amount above zero.")
    if "quantity" in fields or item.is_measured or item.pallets <= 1:
        return item
    return replace(item, quantity=math.ceil(item.pallets))


def article_of(source: Product | Item) -> Cells:
    """The fields of an item that do not depend on its order."""
    columns = (*SIDES, "weight", "fragile", "stackable", "rotation", "max_load", "floor_only", "description")
    fields = {column: getattr(source, column) for column in (*columns, "diameter", "lies")}
    if isinstance(source, Product):
        fields |= {"piece_volume": None if source.has_sizes else source.volume, **source.plain}
    else:
        fields |= {name: getattr(source, name) for name in ("piece_volume", "estimated", *PLAIN_ITEM)}
    unknown = {name for name in (*SIDES, "piece_volume") if not fields[name]}
    return {name: value for name, value in fields.items() if value is not None and name not in unknown}


def _fields(cells: Cells, units: Units, needed: Sequence[str] = ()) -> Cells:
    fields = {column: cell for column, cell in cells.items() if column in ITEM_COLUMNS and column != "item"}
    for column, cell in fields.items():
        if column in OTHER_FIELDS:
            fields[column] = stored(OTHER_FIELDS[column], cell, units)
        elif column in AMOUNT_FIELDS and not (cell is None and column in needed):
            fields[column] = stored(AMOUNT_FIELDS[column], cell or 0.0, units)
        elif cell is None and column != "max_load":
            raise ValueError(f"its {column.removeprefix('piece_').replace('_', ' ')} is empty.")
        elif column in SIDES:
            # Rounded down, like the trucks, so that an exact fit in inches still fits.
            fields[column] = math.floor(Decimal(str(cell)) * Decimal(str(units.size.worth)))
            if fields[column] <= 0:
                raise ValueError(f"its {column} must be above zero, not {cell:g}.")
        elif column == "quantity" and cell == int(cell):
            fields[column] = int(cell)  # a column with empty cells arrives as floats
        elif column in ("weight", "max_load") and cell is not None:
            fields[column] = cell * units.weight.worth
    return fields
