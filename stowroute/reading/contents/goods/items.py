"""Order lines. They need no customers, so that boxes alone can be read too."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from solver import Item, Rotation
from solver.for_app import without_collection
from stowroute.common.errors import Finding
from stowroute.reading.articles_to_measure import UNNAMED_GOODS, UNNAMED_PALLET
from stowroute.reading.contents.carried_columns import CarriedColumns, merged_extras
from stowroute.reading.contents.goods.bulk import (
    BULK,
    VOLUMES,
    Line,
    amount_ordered,
    figure,
    piece_volume,
    with_order_totals,
)
from stowroute.reading.contents.goods.capacities import ROOM, are_all_measured, compare_with_trucks, limits_of
from stowroute.reading.contents.goods.catalogue import Catalogue
from stowroute.reading.contents.goods.estimates import with_estimates
from stowroute.reading.contents.goods.products import SIZES, UNKNOWN, Product, has_figure, read_product
from stowroute.reading.contents.goods.quantities import (
    boxes_and_weight,
    counts_in_pallets,
    counts_pallets,
    counts_places,
    doubt_pieces,
    pallets_of,
    pallets_stated,
    quantity_of,
    states_places,
    usual_pallet,
)
from stowroute.reading.contents.goods.round_goods import ONE_AXIS
from stowroute.reading.contents.goods.transport_terms import TransportTerms
from stowroute.reading.files.sheets import Row
from stowroute.reading.findings import Answer
from stowroute.reading.limits import MAX_BOXES, MAX_PIECES
from stowroute.reading.notation.vocabulary import COLLECT, JOB_TYPE, SWAP
from stowroute.reading.notation.words import NO, TICKS
from stowroute.reading.values.cells import Cells, plain_id

__all__ = ["UNKNOWN_ARTICLE", "Line", "distinct_items", "read_lines"]

UNKNOWN_ARTICLE = "The list of products has no sizes for this article. Add them there."
_NO_SIZES = "This line has no sizes, though others have. Enter them, or its volume."


@without_collection()
def read_lines(
    cells: Cells, rows: list[Row], catalogue: Catalogue, extras: CarriedColumns, terms: TransportTerms
) -> list[Line]:
    if len(rows) > MAX_BOXES:
        _refuse_total(cells, len(rows))
        return [Line(row, None) for row in rows]
    for row in rows:  # such a row counts as planned by its item, and not by its site
        cells.became.pop(row.number, None)
    has_sizes = any(has_figure(cells, row, SIZES) for row in rows)
    has_pallets = "pallets" in cells.columns or any(counts_pallets(cells, row) for row in rows[:200])
    is_listed = bool(catalogue) and "item_id" in cells.columns
    if has_sizes and not has_pallets and not is_listed and not cells.require_sizes():
        return [Line(row, None) for row in rows]
    if "quantity" not in cells.columns and not has_pallets and (has_sizes or is_listed):
        cells.findings.assume(
            Finding("There is no quantity column, so each row is one box.", cells.table.source)
        )
    if len(rows) > 1 and all(cells.text(row, "max_load") == "0" for row in rows):
        message = "Every box may carry 0, so none is stacked. Leave a cell empty where the limit is unknown."
        cells.findings.warnings.append(
            Finding(message, cells.table.source, column=cells.columns["max_load"].header)
        )
    stackable = _blank_means_stackable(cells, rows)
    lines = [Line(row, _item(cells, row, catalogue, stackable, extras, terms)) for row in rows]
    lines = with_order_totals(cells, terms.with_hazards(lines))
    if not all(item.is_measured for _, item in lines if item):
        lines = _with_bulk_settled(cells, lines, catalogue, has_sizes)
    if "quantity" in cells.columns:
        doubt_pieces(
            cells, ((row, _pieces_per_box(cells, row, catalogue)) for row, item in lines[:2000] if item)
        )
    boxes = [item for _, item in lines if item and item.is_measured]
    are_placed = bool(boxes) and (not cells.trucks or any(truck.is_measured for truck in cells.trucks))
    _warn_of_weightless(cells, lines)
    if not cells.findings.errors:
        compare_with_trucks(cells, lines, catalogue.can_estimate)
    if are_placed and "fragile" not in cells.choices.noted and not any(item.fragile for item in boxes):
        about = Finding(
            "Nothing is marked fragile, so any box may have others on top. Add a fragile column if some are."
        )
        cells.findings.doubt(about, "noted", [Answer("That is right", "fragile", "none")])
    both_ways = (item for _, item in _with_returns(cells, lines)) if cells.jobs else boxes
    if (count := sum(item.quantity for item in both_ways if item and item.is_measured)) > MAX_BOXES:
        _refuse_total(cells, count)
    return lines


def _with_bulk_settled(cells: Cells, lines: list[Line], catalogue: Catalogue, has_sizes: bool) -> list[Line]:
    """A line that says nothing of its room is estimated on request, or refused where others have sizes."""
    bare = {
        row.number
        for row, item in lines
        if item and not (item.volume or item.pallets or item.loading_metres or has_figure(cells, row, BULK))
    }
    has_volumes = catalogue.has_bulk or any(item.volume for _, item in lines if item)
    catalogue.can_estimate = has_volumes or bool(catalogue)
    bare -= cells.words.suspected(JOB_TYPE)
    if bare and cells.choices.estimate:
        # Where only weights are known, a line that has one needs no estimate.
        wanted = (
            bare if has_volumes else {row.number for row, item in lines if item and not item.weight} & bare
        )
        lines = with_estimates(cells, lines, wanted, catalogue)
    room_counts = not cells.trucks or any(limits_of(truck) & ROOM for truck in cells.trucks)
    settled = []
    for row, item in lines:
        if item and row.number in bare and not item.estimated:
            is_wanted = not item.weight or (room_counts and (has_sizes or catalogue.has_bulk))
            is_new = item.id not in catalogue.unknown
            if item.id and is_wanted and (room_counts or catalogue):
                catalogue.unknown[item.id] = item.description
            if item.id and catalogue and is_wanted and not catalogue.states(item.id, ("weight",)):
                if is_new or cells.choices.skip_bad_rows:
                    _refuse_line(cells, row, "item_id", UNKNOWN_ARTICLE)
                item = None
            elif not item.weight and (has_sizes or (catalogue and "item_id" in cells.columns)):
                column = next((name for name in SIZES if name in cells.columns), "item_id")
                _refuse_line(cells, row, column, _NO_SIZES)
                item = None
        settled.append(Line(row, item))
    return settled


def _refuse_line(cells: Cells, row: Row, field: str, message: str) -> None:
    article = plain_id(cells.text(row, "item_id"))
    flag = f'--estimate, or --word "{article}=service" if it has no box' if article else "--estimate"
    cells.findings.errors.append(replace(cells.finding(row, field, message), flag=flag))


def distinct_items(cells: Cells, lines: Iterable[Line]) -> tuple[Item, ...]:
    """One order's items, each with an id of its own."""
    items: dict[str, Item] = {}
    copies: dict[str, int] = {}
    names: dict[int, str] = {}  # by row
    for position, (row, item) in enumerate(_with_returns(cells, list(lines)) if cells.jobs else lines, 1):
        if item is None:
            continue
        name = base = item.id or (f"Box {position}" if item.is_measured else UNNAMED_GOODS)
        if item.id and (twin := items.get(name)) and twin.with_quantity(item.quantity) == item:
            cells.remark(row, "item_id", "An item of the same order is repeated in {rows}; both are loaded.")
            both = twin.with_quantity(twin.quantity + item.quantity)
            items[name] = replace(both, extras=merged_extras(twin.extras, item.extras))
        else:
            while name in items:
                copies[base] = copies.get(base, 1) + 1
                name = f"{base} ({copies[base]})"
            items[name] = item if name == item.id else _renamed(item, name)
        names[row.number] = name
    cells.became |= {number: items[name] for number, name in names.items()}
    return tuple(items.values())


def _renamed(item: Item, name: str) -> Item:
    others = tuple(other for other in item.apart_from if other.casefold() != name.casefold())
    return replace(item, id=name, apart_from=others)


def _with_returns(cells: Cells, lines: list[Line]) -> Iterator[Line]:
    """A swap is two items. An article that goes both ways gets another name for the way back."""
    delivered = {item.id for _, item in lines if item and item.id and not item.collect}
    for row, item in lines:
        if item and cells.jobs.get(row.number) == SWAP:
            yield Line(row, item)
            unit = item.load_unit if cells.text(row, "load_unit") else ""
            item = replace(item, collect=True, load_unit=unit)
        is_twin = item and item.collect and item.id in delivered
        yield Line(row, _renamed(item, f"{item.id} (return)") if item and is_twin else item)


def _pieces_per_box(cells: Cells, row: Row, catalogue: Catalogue) -> int | None:
    if (own := cells.text(row, "units_per_box")).isdecimal():
        return int(own)
    listed = catalogue.find(plain_id(cells.text(row, "item_id"))) if catalogue else None
    return listed.units_per_box if listed else None


def _warn_of_weightless(cells: Cells, lines: list[Line]) -> None:
    unweighed = [
        row
        for row, item in lines
        if item and not (item.weight or cells.text(row, "weight") or cells.text(row, "line_weight"))
    ]
    if unweighed and len(unweighed) == sum(item is not None for _, item in lines):
        message = "No weights are given, so no truck's payload will count. Add a weight column."
        if are_all_measured(cells.trucks, lines):
            cells.findings.warnings.append(Finding(message, cells.table.source))
        return
    for row in unweighed:
        cells.remark(row, "weight", "No weight in {rows}, so those goods count as weightless. Enter it.")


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


def _item(
    cells: Cells,
    row: Row,
    catalogue: Catalogue,
    stackable: bool,
    extras: CarriedColumns,
    terms: TransportTerms,
) -> Item | None:
    article, errors = plain_id(cells.text(row, "item_id")), len(cells.findings.errors)
    writes_sizes = has_figure(cells, row, SIZES)
    has_own_sizes = writes_sizes and (
        bool(cells.text(row, "length") and cells.text(row, "width") and cells.text(row, "height"))
        or bool(cells.text(row, "dimensions"))
        or has_figure(cells, row, ("diameter",))
    )
    loose = None if writes_sizes else amount_ordered(cells, row)
    if loose and catalogue.has_sizes(article):
        loose = None
    on_pallets = (
        not loose and counts_pallets(cells, row) and not (has_own_sizes or catalogue.has_sizes(article))
    )
    is_counted = on_pallets and counts_places(cells, row)
    pallets = pallets_of(cells, row) if on_pallets else 0.0
    if loose:
        quantity: int | None = int(any(loose.values()))
    else:
        quantity = _pallet_pieces(cells, row, pallets, is_counted) if on_pallets else quantity_of(cells, row)
    if quantity == 0:
        cells.remark(row, "quantity", "The quantity is 0 in {rows}, so nothing is loaded for it.")
        cells.note_left_out(row, "empty", "The quantity is 0")
        return None
    if on_pallets and not is_counted:
        usual = usual_pallet(cells)
    else:
        usual = _listed(cells, row, article, catalogue, has_own_sizes)
    if usual is None:
        return None
    product = read_product(cells, row, usual, with_sizes=not is_counted)
    if writes_sizes and not is_counted and not product.has_sizes:
        if len(cells.findings.errors) == errors:
            column = next(name for name in SIZES if cells.text(row, name))
            cells.fail(row, column, "A box needs all of its length, width and height. Add the others.")
        return None
    if not (writes_sizes or on_pallets or product.cubic_metres) and _lacks_an_axis(cells, row):
        cells.fail(row, "diameter", ONE_AXIS)
        return None
    if quantity is None or not _is_within_limit(cells, row, quantity, product):
        return None
    if loose:  # a listed figure is that of one unit, and no piece's
        figures: dict[str, Any] = {
            "weight": figure(cells, row, "line_weight"),
            "piece_volume": figure(cells, row, "line_volume"),
        }
        figures |= loose
    else:
        figures = _figures(cells, row, product, quantity, pallets or 0.0)
    return Item(
        id=article or (UNNAMED_PALLET if on_pallets else ""),
        **figures,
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
        **terms.of_line(row, (on_pallets and catalogue.find(article)) or usual, product, on_pallets),
    )


def _lacks_an_axis(cells: Cells, row: Row) -> bool:
    return has_figure(cells, row, ("diameter",)) and not has_figure(cells, row, BULK)


def _figures(cells: Cells, row: Row, product: Product, quantity: int, pallets: float) -> dict[str, Any]:
    """An item's count, weight and room. `pallets` is 0 unless they are what travels."""
    boxes, weight = boxes_and_weight(cells, row, product, quantity, pallets)
    figures: dict[str, Any] = {"quantity": boxes, "weight": weight}
    if product.has_sizes:
        figures |= {"length": product.length, "width": product.width, "height": product.height}
        if product.diameter:
            figures |= {"diameter": product.diameter, "lies": product.lies}
    elif product.volume or cells.has_any(*VOLUMES):
        count = (round(figure(cells, row, "quantity")) or quantity) if pallets else quantity
        figures["piece_volume"] = piece_volume(cells, row, product, boxes, count, bool(pallets))
    if not product.has_sizes or (_has_floor(cells) and states_places(cells.trucks)):
        figures["pallets"] = pallets or pallets_stated(cells, row)
        figures["loading_metres"] = figure(cells, row, "loading_metres")
    return figures


def _has_floor(cells: Cells) -> bool:
    """Beside sizes, a column of pallets may be read as the quantity."""
    return cells.has_any("pallets", "loading_metres", "quantity_unit") or counts_in_pallets(cells)


def _pallet_pieces(cells: Cells, row: Row, pallets: float | None, is_counted: bool) -> int | None:
    """What travels is the pallets, unless the trucks count the pieces on them."""
    if pallets is None:
        return None
    if not is_counted and not pallets.is_integer():
        field = "pallets" if cells.text(row, "pallets") else "quantity"
        cells.remark(row, field, "A part of a pallet in {rows} takes the room of a whole one.")
    has_both = has_figure(cells, row, ("pallets",)) and has_figure(cells, row, ("quantity",))
    if is_counted and has_both and any(truck.max_units for truck in cells.trucks):
        return quantity_of(cells, row)
    return math.ceil(pallets)


def _is_within_limit(cells: Cells, row: Row, quantity: int, product: Product) -> bool:
    most, what = (MAX_BOXES, "boxes a day") if product.has_sizes else (MAX_PIECES, "pieces a line")
    if quantity > most:
        field = "quantity" if cells.text(row, "quantity") else "pallets"
        cells.fail(row, field, f"The limit is {most:,} {what}. Check the quantity.")
    return quantity <= most


def _listed(
    cells: Cells, row: Row, article: str, catalogue: Catalogue, has_own_sizes: bool
) -> Product | None:
    """What the list of products says; None if the line needs that, and it has an error."""
    if not (catalogue and article) or (usual := catalogue.find(article)) is None:
        return UNKNOWN
    if cells.choices.skip_bad_rows and (fault := catalogue.fault_of(article)):
        cells.fail(row, "item_id", f"See row {fault.row} of the products. {fault.message}")
        return None
    if not (usual.has_sizes or has_own_sizes) and catalogue.fault_of(article):
        catalogue.unknown[article] = str(cells.text(row, "description"))
        return None
    return usual
