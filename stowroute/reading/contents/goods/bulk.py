"""What a line says of its room in place of sizes: a volume, pallets or loading metres."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from solver import Item
from stowroute.reading.contents.first_lines import order_key
from stowroute.reading.contents.goods.products import Product, has_figure, is_of_a_piece
from stowroute.reading.files.sheets import Row
from stowroute.reading.notation.measures import FACTORS, Measure, unit_spelled
from stowroute.reading.tables.headers import words_of
from stowroute.reading.values.cells import Cells

VOLUMES = ("volume", "line_volume", "order_volume")
BULK = (*VOLUMES, "loading_metres", "order_loading_metres", "order_pallets")
WEIGHTS = ("weight", "line_weight", "order_weight")
_OF_ORDERS = ("order_volume", "order_weight", "order_pallets", "order_loading_metres")
_OF_A_PALLET = frozenset(("pallet", "plt", "each", "unit"))


class Line(NamedTuple):
    row: Row
    item: Item | None  # None if the row has an error, or orders nothing


def figure(cells: Cells, row: Row, field: str) -> float:
    """0 where the cell has none, or a faulty one."""
    return (cells.amount(row, field) or 0.0) if has_figure(cells, row, (field,)) else 0.0


def is_of_one_pallet(cells: Cells, field: str) -> bool:
    """Beside pallets, a weight or a volume is for them all, unless its header or a total says otherwise."""
    column = cells.columns[field]
    return column.is_proven or not _OF_A_PALLET.isdisjoint(words_of(column.header))


def piece_volume(
    cells: Cells, row: Row, product: Product, pieces: int, count: int, on_pallets: bool
) -> float:
    """`count` is the line's quantity, and `pieces` what travels: fewer, where they share boxes."""
    if total := figure(cells, row, "line_volume"):
        return total / pieces
    if not product.volume:
        return 0.0
    if on_pallets and has_figure(cells, row, ("volume",)):
        return product.volume if is_of_one_pallet(cells, "volume") else product.volume / pieces
    if on_pallets or (has_figure(cells, row, ("volume",)) and is_of_a_piece(cells.columns["volume"])):
        return product.volume * count / pieces
    return product.volume


def amount_ordered(cells: Cells, row: Row) -> dict[str, float] | None:
    """The fields of an item whose quantity is in kilograms, cubic metres or the like."""
    unit = unit_spelled(cell) if (cell := cells.text(row, "quantity_unit")) else None
    for name, measure in (("weight", Measure.WEIGHT), ("piece_volume", Measure.VOLUME)):
        if unit and unit in FACTORS[measure]:
            return {name: (cells.amount(row, "quantity") or 0.0) * float(FACTORS[measure][unit])}
    return None


def with_order_totals(cells: Cells, lines: list[Line]) -> list[Line]:
    """An order's totals are shared among those of its lines that have no such figure."""
    if not cells.has_any(*_OF_ORDERS):
        return lines
    orders = defaultdict(list)
    for row, item in lines:
        if item:
            orders[order_key(cells, row), item.collect].append((row, item))
    shared: dict[int, Item] = {}
    for order in orders.values():
        volume, weight, pallets, metres = (max(figure(cells, row, n) for row, _ in order) for n in _OF_ORDERS)
        items = _sharing_weight(weight, _sharing_volume(volume, [item for _, item in order]))
        if (pallets or metres) and (pieces := sum(item.quantity for item in items if not item.is_measured)):
            shares = (0 if item.is_measured else item.quantity / pieces for item in items)
            items = [
                replace(
                    i, pallets=i.pallets or pallets * share, loading_metres=i.loading_metres or metres * share
                )
                for i, share in zip(items, shares, strict=True)
            ]
        shared |= {row.number: item for (row, _), item in zip(order, items, strict=True)}
    return [Line(row, shared.get(row.number, item)) for row, item in lines]


def _sharing_volume(total: float, items: Sequence[Item]) -> list[Item]:
    rest = total - sum(item.volume * item.quantity for item in items) / 1e9
    pieces = sum(item.quantity for item in items if not item.volume)
    return [replace(i, piece_volume=rest / pieces) if rest > 0 and not i.volume else i for i in items]


def _sharing_weight(total: float, items: Sequence[Item]) -> list[Item]:
    """By volume, or else by the piece."""
    rest = total - sum(item.weight * item.quantity for item in items)
    unweighed = [item for item in items if not item.weight]
    by_volume = all(item.volume for item in unweighed)
    whole = sum((item.volume if by_volume else 1) * item.quantity for item in unweighed)
    return [
        replace(item, weight=rest * (item.volume if by_volume else 1) / whole)
        if rest > 0 and not item.weight
        else item
        for item in items
    ]
