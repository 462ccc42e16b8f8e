"""Order lines. They need no customers, so that boxes alone can be read too."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from solver import Item, Rotation
from stowroute.common.errors import Finding
from stowroute.reading.files.sheets import Row
from stowroute.reading.limits import MAX_BOXES
from stowroute.reading.notation.words import NO, NO_LIMIT, TICKS
from stowroute.reading.values.cells import Cells, plain_id

_ROTATIONS = {
    word: rotation
    for rotation, words in {
        Rotation.UPRIGHT: ("", "upright", "up", "this side up", "this way up", "keep upright", "vertical"),
        Rotation.FIXED: ("fixed", "none", "no rotation", *(NO - {"-"})),
        Rotation.SIDE: ("side", "on side", "on its side", "sideways", "may lie on side", "not on end"),
        Rotation.ANY: ("any", "all", "free", "any side", "any way"),
    }.items()
    for word in words
}
_ROTATION_HELP = "Write upright (may turn on its base), side (may also lie on its side), any or fixed."


class Line(NamedTuple):
    row: Row
    item: Item | None  # None if the row has an error, or orders nothing


def read_lines(cells: Cells, rows: list[Row]) -> list[Line]:
    if len(rows) > MAX_BOXES:
        _refuse_total(cells, len(rows))
        return [Line(row, None) for row in rows]
    cells.require_sizes()
    if not any(cells.text(row, "weight") or cells.text(row, "line_weight") for row in rows) and rows:
        message = "No weights are given, so no truck's payload will count. Add a weight column."
        cells.findings.warnings.append(Finding(message, cells.table.source))
        weighed = False
    else:
        weighed = True
    if "quantity" not in cells.columns:
        cells.findings.assume(
            Finding("There is no quantity column, so each row is one box.", cells.table.source)
        )
    if len(rows) > 1 and all(cells.text(row, "max_load") == "0" for row in rows):
        message = "Every box may carry 0, so none is stacked. Leave a cell empty where the limit is unknown."
        cells.findings.warnings.append(
            Finding(message, cells.table.source, column=cells.columns["max_load"].header)
        )
    stackable = _blank_means_stackable(cells, rows)
    lines = [Line(row, _item(cells, row, weighed, stackable)) for row in rows]
    if (boxes := sum(line.item.quantity for line in lines if line.item)) > MAX_BOXES:
        _refuse_total(cells, boxes)
    return lines


def distinct_items(cells: Cells, lines: Iterable[Line]) -> tuple[Item, ...]:
    """One order's items, each with an id of its own."""
    items: dict[str, Item] = {}
    copies: dict[str, int] = {}
    for position, (row, item) in enumerate(lines, 1):
        if item is None:
            continue
        name = base = item.id or f"Box {position}"
        if (twin := items.get(name)) and replace(twin, quantity=item.quantity) == item:
            cells.remark(row, "item_id", "An item of the same order is repeated in {rows}; both are loaded.")
            items[name] = replace(twin, quantity=twin.quantity + item.quantity)
            continue
        while name in items:
            copies[base] = copies.get(base, 1) + 1
            name = f"{base} ({copies[base]})"
        items[name] = item if name == item.id else replace(item, id=name)
    return tuple(items.values())


def _refuse_total(cells: Cells, boxes: int) -> None:
    message = f"The day has {boxes:,} boxes or more, and the limit is {MAX_BOXES:,}. Plan it in parts."
    cells.findings.errors.append(Finding(message, cells.table.source))


def _blank_means_stackable(cells: Cells, rows: list[Row]) -> bool:
    """Where the stackable boxes are ticked, the others are not stackable."""
    written = {cells.text(row, "stackable").casefold() for row in rows}
    if "" not in written or written == {""} or written & NO:
        return True
    ticked = written - {""} <= TICKS
    reading, other = ("not stackable", "yes") if ticked else ("stackable", "no")
    message = f"An empty cell is read as {reading}. Write {other} where that is wrong."
    finding = Finding(message, cells.table.source, column=cells.columns["stackable"].header)
    (cells.findings.assumptions if ticked else cells.findings.warnings).append(finding)
    return not ticked


def _item(cells: Cells, row: Row, weighed: bool, stackable: bool) -> Item | None:
    quantity = _quantity(cells, row)
    if quantity == 0:
        cells.remark(row, "quantity", "The quantity is 0 in {rows}, so nothing is loaded for it.")
        return None
    sizes = cells.sizes(row)
    if cells.text(row, "line_weight") and not cells.text(row, "weight"):
        weight = (cells.amount(row, "line_weight") or 0.0) / (quantity or 1)
    else:
        weight = cells.amount(row, "weight") or 0.0
        if weighed and not cells.text(row, "weight"):
            cells.remark(row, "weight", "No weight in {rows}, so those boxes count as weightless. Enter it.")
    fragile = cells.flag(row, "fragile", False)
    stackable = cells.flag(row, "stackable", stackable) & (not cells.flag(row, "not_stackable", False))
    if (rotation := _ROTATIONS.get(cells.text(row, "rotation").casefold())) is None:
        cells.fail(row, "rotation", _ROTATION_HELP)
    floor_only = cells.text(row, "floor_only").casefold() not in NO_LIMIT and cells.flag(
        row, "floor_only", False
    )
    max_load = None if cells.text(row, "max_load").casefold() in NO_LIMIT else cells.amount(row, "max_load")
    if sizes is None or quantity is None or rotation is None:
        return None
    return Item(
        id=plain_id(cells.text(row, "item_id")),
        length=sizes[0],
        width=sizes[1],
        height=sizes[2],
        weight=weight,
        quantity=quantity,
        fragile=fragile,
        stackable=stackable,
        rotation=rotation,
        floor_only=floor_only,
        max_load=max_load,
    )


def _quantity(cells: Cells, row: Row) -> int | None:
    if not cells.text(row, "quantity"):
        if "quantity" in cells.columns:
            cells.remark(row, "quantity", "No quantity in {rows}, so one box is loaded. Enter it if not.")
        return 1
    quantity = cells.whole(row, "quantity")
    if quantity is not None and quantity > MAX_BOXES:
        cells.fail(row, "quantity", f"The limit is {MAX_BOXES:,} boxes a day. Check the quantity.")
        return None
    return quantity
