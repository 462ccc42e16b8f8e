"""Order lines. They need no customers, so that boxes alone can be read too."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from solver import Item, Rotation
from solver.runtime.garbage import without_collection
from stowroute.common.errors import Finding, quoted
from stowroute.reading.contents.counting import (
    boxes_and_weight,
    counts_pallets,
    doubt_pieces,
    pallets_of,
    quantity_of,
    usual_pallet,
)
from stowroute.reading.contents.extras import Extras, joined
from stowroute.reading.contents.first_lines import order_key
from stowroute.reading.contents.products import UNKNOWN, Catalogue, Product, read_product
from stowroute.reading.files.sheets import Row
from stowroute.reading.findings import Answer, some
from stowroute.reading.limits import MAX_BOXES
from stowroute.reading.notation.vocabulary import COLLECT, SWAP
from stowroute.reading.notation.words import NO, TICKS
from stowroute.reading.tables.fields import SIDES
from stowroute.reading.values.cells import Cells, plain_id

UNKNOWN_ARTICLE = "The list of products has no sizes for this article. Add them there."


class Line(NamedTuple):
    row: Row
    item: Item | None  # None if the row has an error, or orders nothing


@without_collection()
def read_lines(cells: Cells, rows: list[Row], catalogue: Catalogue, extras: Extras) -> list[Line]:
    if len(rows) > MAX_BOXES:
        _refuse_total(cells, len(rows))
        return [Line(row, None) for row in rows]
    has_articles = "item_id" in cells.columns
    has_pallets = "pallets" in cells.columns or any(counts_pallets(cells, row) for row in rows[:200])
    if not has_pallets and (
        not has_articles or (not catalogue and any(side in cells.columns for side in SIDES))
    ):
        cells.require_sizes()
    if "quantity" not in cells.columns and not has_pallets:
        cells.findings.assume(
            Finding("There is no quantity column, so each row is one box.", cells.table.source)
        )
    if len(rows) > 1 and all(cells.text(row, "max_load") == "0" for row in rows):
        message = "Every box may carry 0, so none is stacked. Leave a cell empty where the limit is unknown."
        cells.findings.warnings.append(
            Finding(message, cells.table.source, column=cells.columns["max_load"].header)
        )
    stackable = _blank_means_stackable(cells, rows)
    lines = [Line(row, _item(cells, row, catalogue, stackable, extras)) for row in rows]
    if "order_weight" in cells.columns:
        lines = _with_order_weights(cells, lines)
    if "quantity" in cells.columns:
        doubt_pieces(
            cells, ((row, _pieces_per_box(cells, row, catalogue)) for row, item in lines[:2000] if item)
        )
    _warn_of_weightless(cells, lines)
    if catalogue.unknown and not catalogue:
        message = (
            "No column holds the length, width or height. Add them, or add a list of products "
            f"with the sizes of {some(map(quoted, catalogue.unknown))}."
        )
        cells.findings.errors.append(Finding(message, cells.table.source, flag='--column "HEADER=length"'))
    elif (
        "fragile" not in cells.choices.noted
        and any(item for _, item in lines)
        and not any(item and item.fragile for _, item in lines)
    ):
        about = Finding(
            "Nothing is marked fragile, so any box may have others on top. Add a fragile column if some are."
        )
        cells.findings.doubt(about, "noted", [Answer("That is right", "fragile", "none")])
    if (boxes := sum(line.item.quantity for line in lines if line.item)) > MAX_BOXES:
        _refuse_total(cells, boxes)
    return lines


def distinct_items(cells: Cells, lines: Iterable[Line]) -> tuple[Item, ...]:
    """One order's items, each with an id of its own."""
    items: dict[str, Item] = {}
    copies: dict[str, int] = {}
    for position, (row, item) in enumerate(_with_returns(cells, list(lines)) if cells.jobs else lines, 1):
        if item is None:
            continue
        name = base = item.id or f"Box {position}"
        if (twin := items.get(name)) and replace(twin, quantity=item.quantity) == item:
            cells.remark(row, "item_id", "An item of the same order is repeated in {rows}; both are loaded.")
            items[name] = replace(
                twin, quantity=twin.quantity + item.quantity, extras=joined(twin.extras, item.extras)
            )
            continue
        while name in items:
            copies[base] = copies.get(base, 1) + 1
            name = f"{base} ({copies[base]})"
        items[name] = item if name == item.id else replace(item, id=name)
    return tuple(items.values())


def _with_returns(cells: Cells, lines: list[Line]) -> Iterator[Line]:
    """A swap is two items. An article that goes both ways gets another name for the way back."""
    delivered = {item.id for _, item in lines if item and item.id and not item.collect}
    for row, item in lines:
        if item and cells.jobs.get(row.number) == SWAP:
            yield Line(row, item)
            item = replace(item, collect=True)
        is_twin = item and item.collect and item.id in delivered
        yield Line(row, replace(item, id=f"{item.id} (return)") if item and is_twin else item)


def _pieces_per_box(cells: Cells, row: Row, catalogue: Catalogue) -> int | None:
    if (own := cells.text(row, "units_per_box")).isdecimal():
        return int(own)
    listed = catalogue.find(plain_id(cells.text(row, "item_id"))) if catalogue else None
    return listed.units_per_box if listed else None


def _with_order_weights(cells: Cells, lines: list[Line]) -> list[Line]:
    """Unless the list of products has the weights of all an order's boxes."""
    orders = defaultdict(list)
    for row, item in lines:
        if item:
            orders[order_key(cells, row), item.collect].append((row, item))
    weighed = {}
    for order in orders.values():
        total = max(cells.amount(row, "order_weight") or 0 for row, _ in order)
        rest = total - sum(item.weight * item.quantity for _, item in order)
        volume = sum(item.volume * item.quantity for _, item in order if not item.weight)
        for row, item in order:
            if rest > 0 and not item.weight:
                weighed[row.number] = replace(item, weight=rest * item.volume / volume)
    return [Line(row, weighed.get(row.number, item)) for row, item in lines]


def _warn_of_weightless(cells: Cells, lines: list[Line]) -> None:
    unweighed = [
        row
        for row, item in lines
        if item and not (item.weight or cells.text(row, "weight") or cells.text(row, "line_weight"))
    ]
    if unweighed and len(unweighed) == sum(item is not None for _, item in lines):
        message = "No weights are given, so no truck's payload will count. Add a weight column."
        cells.findings.warnings.append(Finding(message, cells.table.source))
        return
    for row in unweighed:
        cells.remark(row, "weight", "No weight in {rows}, so those boxes count as weightless. Enter it.")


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


def _item(cells: Cells, row: Row, catalogue: Catalogue, stackable: bool, extras: Extras) -> Item | None:
    article = plain_id(cells.text(row, "item_id"))
    has_own_sizes = all(cells.text(row, side) or cells.text(row, "dimensions") for side in SIDES)
    on_pallets = counts_pallets(cells, row) and not (has_own_sizes or catalogue.has_sizes(article))
    quantity = pallets_of(cells, row) if on_pallets else quantity_of(cells, row)
    if quantity == 0:
        cells.remark(row, "quantity", "The quantity is 0 in {rows}, so nothing is loaded for it.")
        cells.note_left_out(row, "empty", "The quantity is 0")
        return None
    usual = usual_pallet(cells) if on_pallets else _listed(cells, row, article, catalogue, has_own_sizes)
    if usual is None:
        return None
    product = read_product(cells, row, usual)
    if not (product.length and product.width and product.height) or quantity is None:
        return None
    boxes, weight = boxes_and_weight(cells, row, product, quantity, on_pallets)
    return Item(
        id=article or "Pallet" * on_pallets,
        length=product.length,
        width=product.width,
        height=product.height,
        weight=weight,
        quantity=boxes,
        fragile=bool(product.fragile),
        stackable=stackable if product.stackable is None else product.stackable,
        rotation=product.rotation or Rotation.UPRIGHT,
        floor_only=bool(product.floor_only),
        max_load=product.max_load,
        description=product.description,
        order_id=plain_id(cells.text(row, "order_id")),
        extras=extras.of_item(row),
        collect=cells.jobs.get(row.number) == COLLECT,
        **product.plain,
    )


def _listed(
    cells: Cells, row: Row, article: str, catalogue: Catalogue, has_own_sizes: bool
) -> Product | None:
    """What the list of products says; None if the line needs sizes from it, and gets none."""
    usual = catalogue.find(article) if catalogue and article else None
    if usual and cells.choices.skip_bad_rows and (fault := catalogue.fault_of(article)):
        cells.fail(row, "item_id", f"See row {fault.row} of the products. {fault.message}")
        return None
    if (
        article
        and not (usual and usual.has_sizes)
        and not has_own_sizes
        and (catalogue or not _has_sizes(cells))
    ):
        is_news = article not in catalogue.unknown and not (usual and cells.findings.errors)
        if catalogue and (is_news or cells.choices.skip_bad_rows):
            cells.fail(row, "item_id", UNKNOWN_ARTICLE)
        catalogue.unknown[article] = str(cells.text(row, "description"))
        return None
    if not article and not _has_sizes(cells) and cells.columns.keys() & {"item_id", "pallets"}:
        what = "article number" if "item_id" in cells.columns else "pallets"
        cells.fail(
            row,
            "item_id" if "item_id" in cells.columns else "pallets",
            f"This line has no {what} and no sizes. Enter one or the other.",
        )
    return usual or UNKNOWN


def _has_sizes(cells: Cells) -> bool:
    return any(name in cells.columns for name in (*SIDES, "dimensions"))
