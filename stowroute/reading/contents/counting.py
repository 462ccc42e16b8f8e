"""How many boxes a line is, and what one weighs: from boxes, from pieces or from pallets."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable

from stowroute.common.errors import Finding, quoted
from stowroute.reading.contents.products import Product, is_of_a_piece
from stowroute.reading.files.sheets import Row
from stowroute.reading.findings import Answer, Remedy
from stowroute.reading.limits import MAX_BOXES
from stowroute.reading.notation.measures import FACTORS, Measure
from stowroute.reading.notation.numbers import parse_amount, split_dimensions
from stowroute.reading.notation.vocabulary import COUNTED_IN, plain_word
from stowroute.reading.tables.evidence import counts_boxes
from stowroute.reading.tables.headers import words_of
from stowroute.reading.values.cells import Cells

_PALLETS = (
    ("Euro, 120 × 80 × 150 cm", "120x80x150 cm"),
    ("UK, 120 × 100 × 150 cm", "120x100x150 cm"),
    ("US, 48 × 40 × 60 in", "48x40x60 in"),
)
_WHOLE_BOXES = "whole-boxes"
_OF_A_PALLET = re.compile(r"\b(pallet|plt|each|unit)\b")
_PALLET_SIDES = (100, 14_000)  # mm


def quantity_of(cells: Cells, row: Row) -> int | None:
    field = "pallets" if not cells.text(row, "quantity") and cells.text(row, "pallets") else "quantity"
    if not cells.text(row, field):
        if "quantity" in cells.columns:
            cells.remark(row, "quantity", "No quantity in {rows}, so one box is loaded. Enter it if not.")
        return 1
    count = cells.whole(row, field)
    if count and cells.text(row, "quantity_done"):
        count = max(0, count - (cells.whole(row, "quantity_done") or 0))
    return _within_limit(cells, row, field, count)


def counted_in(cells: Cells, row: Row) -> str | None:
    """Whether the line says that it counts "boxes" or "pallets"."""
    return COUNTED_IN.get(plain_word(unit)) if (unit := cells.text(row, "quantity_unit")) else None


def counts_pallets(cells: Cells, row: Row) -> bool:
    pallets = cells.text(row, "pallets")
    return (
        bool(pallets and (pallets != "0" or not cells.text(row, "quantity")))
        or counted_in(cells, row) == "pallets"
    )


def pallets_of(cells: Cells, row: Row) -> int | None:
    field = "pallets" if cells.text(row, "pallets") else "quantity"
    if (count := cells.amount(row, field)) is not None and not count.is_integer():
        cells.remark(row, field, "A part of a pallet in {rows} takes the room of a whole one.")
    return _within_limit(cells, row, field, None if count is None else math.ceil(count))


def _within_limit(cells: Cells, row: Row, field: str, count: int | None) -> int | None:
    if count is not None and count > MAX_BOXES:
        cells.fail(row, field, f"The limit is {MAX_BOXES:,} boxes a day. Check the quantity.")
        return None
    return count


def boxes_and_weight(
    cells: Cells, row: Row, product: Product, quantity: int, on_pallets: bool
) -> tuple[int, float]:
    """The weight is that of one box."""
    boxes, weight, has_own = quantity, product.weight or 0.0, bool(cells.text(row, "weight"))
    if product.units_per_box and not on_pallets and _counts_pieces(cells, row):
        boxes = -(-quantity // product.units_per_box)
        if not has_own and product.weighs_a_piece:
            weight *= product.units_per_box
    if cells.text(row, "line_weight") and not has_own:
        return boxes, (cells.amount(row, "line_weight") or 0.0) / boxes
    if has_own and (on_pallets or boxes != quantity or "pieces_inside" in cells.columns):
        header = " ".join(words_of(cells.columns["weight"].header))
        if on_pallets:
            return boxes, weight if _OF_A_PALLET.search(header) else weight / boxes
        if is_of_a_piece(cells.columns["weight"]):
            return boxes, weight * (
                product.units_per_box or (cells.amount(row, "pieces_inside") or boxes) / boxes
            )
    return boxes, weight


def _counts_pieces(cells: Cells, row: Row) -> bool:
    if "pieces_inside" in cells.columns or counted_in(cells, row) or _WHOLE_BOXES in cells.choices.noted:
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
            findings.ask(
                about, "pallet", (Answer(label, "", size.replace(" ", "")) for label, size in _PALLETS)
            )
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
        f"{quoted(text)} is not the size of a pallet. Write it like 120x80x150 cm.", flag="--pallet"
    )
    findings.errors += [error] * (error not in findings.errors)
    return None
