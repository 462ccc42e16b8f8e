"""How many boxes a line is, and what one weighs: from boxes, from pieces or from pallets."""

from __future__ import annotations

import math
from collections.abc import Iterable
from functools import lru_cache

from solver import Vehicle
from stowroute.common.errors import Finding, quoted
from stowroute.reading.choices import PALLET_PLACES
from stowroute.reading.contents.goods.bulk import BULK, VOLUMES, WEIGHTS, figure, is_of_one_pallet
from stowroute.reading.contents.goods.products import Product, has_figure, is_of_a_piece
from stowroute.reading.files.sheets import Row
from stowroute.reading.findings import Answer, Remedy
from stowroute.reading.notation.measures import FACTORS, Measure
from stowroute.reading.notation.numbers import parse_amount, split_dimensions
from stowroute.reading.notation.vocabulary import BOXES, COUNTED_IN, PALLETS
from stowroute.reading.tables.amounts.ambiguous_headers import counts_boxes
from stowroute.reading.tables.headers import words_of
from stowroute.reading.values.cells import Cells

_PALLETS = (
    ("Euro, 120 × 80 × 150 cm", "120x80x150 cm"),
    ("UK, 120 × 100 × 150 cm", "120x100x150 cm"),
    ("US, 48 × 40 × 60 in", "48x40x60 in"),
)
_WHOLE_BOXES = "whole-boxes"
_OTHER_AMOUNTS = ("quantity", *BULK, *WEIGHTS)
_PALLET_SIDES = (100, 14_000)  # mm


def quantity_of(cells: Cells, row: Row) -> int | None:
    field = "pallets" if not cells.text(row, "quantity") and counts_pallets(cells, row) else "quantity"
    if not cells.text(row, field):
        if "quantity" in cells.columns:
            cells.remark(row, "quantity", "No quantity in {rows}, so one box is loaded. Enter it if not.")
        return 1
    unit = counted_in(cells, row) if field == "quantity" else None
    if (pieces := int(unit) if unit and unit.isdecimal() else 1) == 1:
        count: float | None = cells.whole(row, field)
    else:
        count = cells.amount(row, field)
        cells.remark(row, "quantity_unit", f"The quantity in {{rows}} is multiplied by {pieces}.")
    if count and cells.text(row, "quantity_done"):
        count = max(0, count - (cells.amount(row, "quantity_done") or 0))
    return None if count is None else math.ceil(round(count * pieces, 6))


def counted_in(cells: Cells, row: Row) -> str | None:
    """What the line says that it counts: "pieces", "boxes", "pallets", or so many pieces, such as "12"."""
    return cells.words.meaning(row, "quantity_unit")


def counts_pallets(cells: Cells, row: Row) -> bool:
    """No pallets are no order, unless the row says something else of its goods."""
    if has_figure(cells, row, ("pallets",)) or _is_in_pallets(cells, row):
        return True
    return cells.text(row, "pallets") == "0" and not has_figure(cells, row, _OTHER_AMOUNTS)


def _is_in_pallets(cells: Cells, row: Row) -> bool:
    """An unknown unit is asked about only once its quantity is read."""
    unit = cells.text(row, "quantity_unit")
    return bool(unit) and cells.words.lookup("quantity_unit", unit) == PALLETS


def pallets_of(cells: Cells, row: Row) -> float | None:
    return cells.amount(row, "pallets" if cells.text(row, "pallets") else "quantity", 1.0)


def pallets_stated(cells: Cells, row: Row) -> float:
    """Also beside sizes, where a column of pallets is read as the quantity."""
    return (pallets_of(cells, row) or 0.0) if counts_pallets(cells, row) or counts_in_pallets(cells) else 0.0


def counts_in_pallets(cells: Cells) -> bool:
    return "quantity" in cells.columns and _names_pallets(cells.columns["quantity"].header)


@lru_cache(maxsize=100)
def _names_pallets(header: str) -> bool:
    return any(COUNTED_IN.get(word) == PALLETS for word in words_of(header))


def counts_places(cells: Cells, row: Row) -> bool:
    """Whether the row's pallets need no size. They do where it would tell what a truck can take."""
    if cells.choices.pallet:
        return cells.choices.pallet.casefold() == PALLET_PLACES
    if states_places(cells.trucks) or has_figure(cells, row, ("loading_metres",)):
        return True
    has_volume = has_figure(cells, row, VOLUMES)
    return not any(truck.is_measured or (truck.max_volume and not has_volume) for truck in cells.trucks)


def states_places(trucks: Iterable[Vehicle]) -> bool:
    return any(truck.max_pallets or truck.max_loading_metres for truck in trucks)


def boxes_and_weight(
    cells: Cells, row: Row, product: Product, quantity: int, pallets: float
) -> tuple[int, float]:
    """The weight is that of one box. `pallets` is 0 unless the boxes are pallets."""
    boxes, weight, has_own = quantity, product.weight or 0.0, bool(cells.text(row, "weight"))
    if product.units_per_box and not pallets and _counts_pieces(cells, row):
        boxes = -(-quantity // product.units_per_box)
    if product.units_per_box and product.weighs_a_piece and not (pallets or has_own):
        weight *= product.units_per_box
    if cells.text(row, "line_weight") and not has_own:
        return boxes, (cells.amount(row, "line_weight") or 0.0) / boxes
    if pallets and not has_own:  # a listed weight is that of one of the pieces on them
        return boxes, weight * (figure(cells, row, "quantity") or boxes) / boxes
    if pallets:
        return boxes, weight * (math.ceil(pallets) if is_of_one_pallet(cells, "weight") else 1) / boxes
    is_packed = boxes != quantity or "pieces_inside" in cells.columns
    if has_own and is_packed and is_of_a_piece(cells.columns["weight"]):
        weight *= product.units_per_box or (cells.amount(row, "pieces_inside") or boxes) / boxes
    return boxes, weight


def _counts_pieces(cells: Cells, row: Row) -> bool:
    is_packed = "pieces_inside" in cells.columns or counted_in(cells, row) in (BOXES, PALLETS)
    if is_packed or _WHOLE_BOXES in cells.choices.noted:
        return False
    return not ("quantity" in cells.columns and counts_boxes(cells.columns["quantity"]))


def doubt_pieces(cells: Cells, lines: Iterable[tuple[Row, int | None]]) -> None:
    """Each comes with its pieces per box. Few firms send only part of a box in most lines."""
    counted = [(row, size) for row, size in lines if size and size > 1 and _counts_pieces(cells, row)]
    short = [
        row for row, size in counted if (cell := cells.text(row, "quantity")).isdecimal() and int(cell) < size
    ]
    if 2 * len(short) > len(counted):
        header = cells.columns["quantity"].header
        message = (
            "This is read as pieces, but most lines order less than one box of them. Does it count boxes?"
        )
        about = Finding(message, cells.table.source, column=header, flag=f"--confirm {_WHOLE_BOXES}")
        cells.findings.ask_to_confirm(
            "pieces", about, Remedy("It counts boxes", (("noted", _WHOLE_BOXES, "yes"),))
        )


def usual_pallet(cells: Cells) -> Product | None:
    """None once the user has been asked, or told what is wrong."""
    findings, text = cells.findings, cells.choices.pallet
    if not text:
        column = cells.columns.get("pallets") or cells.columns["quantity_unit"]
        about = Finding("How large is a loaded pallet?", cells.table.source, column=column.header)
        if not any(question.option == "pallet" for question in findings.questions):
            sizes = (Answer(label, "", size.replace(" ", "")) for label, size in _PALLETS)
            findings.ask(about, "pallet", (*sizes, Answer("Count pallet places only", "", PALLET_PLACES)))
        return None
    amounts, factors = [parse_amount(side) for side in split_dimensions(text)], FACTORS[Measure.SIZE]
    sides = [
        int(min(amount.readings.values()) * factors.get(amount.unit or cells.choices.size_unit or "cm", 0))
        for amount in amounts
        if amount
    ]
    if len(amounts) == len(sides) == 3 and all(
        _PALLET_SIDES[0] <= side <= _PALLET_SIDES[1] for side in sides
    ):
        return Product(length=sides[0], width=sides[1], height=sides[2])
    error = Finding(
        f"{quoted(text)} is not the size of a pallet. Write it like 120x80x150 cm, or write {PALLET_PLACES}.",
        flag="--pallet",
    )
    if error not in findings.errors:
        findings.errors.append(error)
    return None
