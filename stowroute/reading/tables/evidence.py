"""Where a header could mean two things, the table's other figures often tell."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from statistics import median

from stowroute.common.errors import Finding, quoted
from stowroute.reading.choices import Choices, Kind
from stowroute.reading.files.sheets import Row
from stowroute.reading.findings import Answer, Findings
from stowroute.reading.notation.measures import DEFAULT_UNITS, FACTORS, Measure
from stowroute.reading.notation.numbers import parse_amount, split_dimensions
from stowroute.reading.tables.columns import Column, chosen_meaning, column_key, likelier_number, meaning_text
from stowroute.reading.tables.fields import SIDES
from stowroute.reading.tables.grids import Grid
from stowroute.reading.tables.headers import meanings, words_of
from stowroute.reading.tables.totals import is_labelled_total, stated_weights

_COUNTING = r"(?:(?:no|number|num|of|qty|quantity|count|total|in|anzahl|aantal|nb|nbre|nombre|de) ?)*"
_CARTONS = re.compile(
    rf"{_COUNTING}(cartons?|ctns?|box|boxes|cases?|outers|packages|pkgs|parcels|colli|colis|kartons"
    rf"|bultos|cajas|packstucke|(?:master|shipping|outer|export) (?:cartons|ctns|boxes|cases)) ?{_COUNTING}"
)
# These may count what is loaded, or something within it or around it.
_PACKAGES = re.compile(
    rf"{_COUNTING}(crates|bundles|packs|bags|sacks|drums|rolls|bales|totes|handling units|kisten)"
    rf" ?{_COUNTING}"
)
_PACK_SIZE = re.compile(r"case q.*|per (carton|ctn|box|case)|inner|pack|packing")
_PIECES_PER_BOX = re.compile(r"(?i)(\d+) ?(?:pcs?|pieces|units)? ?(?:/|per) ?(?:ctn|carton|box|case)")
_NUMBER_OF_A_BOX = re.compile(r"(carton|ctn|box|case)( (no|number|num))?")
_HEAVIEST_PALLET = 1500  # kg
_PALLETS = re.compile(r"\b(pallets?|plts?|paletten)\b")
_PIECES = re.compile(r"\b(pcs|pieces?|units|each|stuck|stk)\b")
_OF_ONE = re.compile(r"\b(unit|each|ea|per|item|box|carton|ctn|piece|case|pallet|stuck\w*|einzel\w*)\b")
_FOOTPRINTS = ((1200, 800), (1200, 1000), (1219, 1016), (800, 600), (1100, 1100), (1165, 1165))  # of pallets
_USUAL_DENSITY = 300  # kg/m³; most boxes are lighter
_MOST_ROWS = 5000
_NO_ROW = Row(0, [])
_WHOSE = {"weight": "Of one box", "line_weight": "Of the whole line", "order_weight": "Of the whole order"}


def with_evidence(
    grid: Grid, kind: Kind, columns: dict[str, Column], choices: Choices, findings: Findings
) -> dict[str, Column]:
    table = _Table(grid, dict(columns), choices, findings)
    if kind in (Kind.ITEMS, Kind.ORDERS):
        _pallets_without_sizes(table)
        _boxes_beside_pieces(table)
        _boxes_in_words(table)
        _weight_of_orders(table)
        _weight_of_pallets(table)
        _weight_by_line_total(table)
        _weight_by_unit_weight(table)
        _weight_by_total_row(table)
    if kind in (Kind.CUSTOMERS, Kind.ORDERS):
        _own_firm(table)
        _reference_for_id(table)
    return table.columns


@dataclass
class _Table:
    grid: Grid
    columns: dict[str, Column]
    choices: Choices
    findings: Findings

    def open(self, field: str) -> Column | None:
        """Its column, unless the user has said what that is."""
        column = self.columns.get(field)
        return None if column is None or chosen_meaning(self.grid, column.header, self.choices) else column

    def unused(self) -> Iterator[Column]:
        used = {column.index for column in self.columns.values()}
        for index, header in enumerate(self.grid.headers):
            if index not in used and chosen_meaning(self.grid, header, self.choices) is None:
                yield Column(index, header, "", None)

    def number(self, row: Row, column: Column | None, cell: str = "") -> float | None:
        return likelier_number(self.grid, cell or row.cells[column.index]) if column else None

    def figures(self, *columns: Column) -> list[list[float]]:
        """Of the rows in which all of them hold a number."""
        rows = (row for row in self.grid.rows[:_MOST_ROWS] if not is_labelled_total(row))
        found = ([self.number(row, column) for column in columns] for row in rows)
        return [[each for each in figures if each is not None] for figures in found if None not in figures]

    def factor(self, column: Column, measure: Measure) -> float:
        chosen = self.choices.size_unit if measure is Measure.SIZE else self.choices.weight_unit
        return float(FACTORS[measure].get(column.unit or chosen or DEFAULT_UNITS[measure], 1))

    def sizes(self, row: Row) -> list[float]:
        """In millimetres; empty unless it has all three."""
        if whole := self.columns.get("dimensions"):
            parts = [(whole, side) for side in split_dimensions(row.cells[whole.index]) if side]
        else:
            parts = [(self.columns[side], "") for side in SIDES if side in self.columns]
        sizes = [(self.number(row, c, cell) or 0) * self.factor(c, Measure.SIZE) for c, cell in parts]
        return sizes if len(sizes) == 3 and all(sizes) else []

    def move(self, column: Column, field: str, why: str = "") -> None:
        self.columns = {name: other for name, other in self.columns.items() if other.index != column.index}
        self.columns[field] = replace(column, field=field, is_guess=False)
        if why:
            self.findings.assume(Finding(why, self.grid.source, flag="--column"))

    def answer(self, label: str, column: Column, field: str) -> Answer:
        meaning = meaning_text(field, column.unit) if column.unit else field
        return Answer(label, column_key(self.grid, column.header), meaning)

    def ask_whose(self, weight: Column, message: str, *fields: str) -> None:
        flag = f'--column "{weight.header}={fields[0]}", or ={fields[1]}'
        answers = [self.answer(_WHOSE[field], weight, field) for field in fields]
        about = Finding(message, self.grid.source, column=weight.header, flag=flag)
        self.findings.doubt(about, "column", answers, serious=True)


def _said(column: Column) -> str:
    return " ".join(words_of(column.header))


def _pallets_without_sizes(table: _Table) -> None:
    """Beside sizes, "Pallets" is only the quantity."""
    if (column := table.open("quantity")) and _PALLETS.search(_said(column)):
        rows = (row for row in table.grid.rows if row.cells[column.index] and not is_labelled_total(row))
        if not all(map(table.sizes, rows)):
            table.move(column, "pallets")


def _boxes_beside_pieces(table: _Table) -> None:
    if (pieces := table.open("quantity")) is None:
        return
    rivals = [
        column
        for column in table.unused()
        if any(pattern.fullmatch(_said(column)) for pattern in (_CARTONS, _PACKAGES, _PACK_SIZE))
        and not counts_boxes(pieces)
        and not _NUMBER_OF_A_BOX.fullmatch(_said(column))
    ]
    sizes = [sizes for row in table.grid.rows[:_MOST_ROWS] if (sizes := table.sizes(row))]
    pallets = table.open("pallets") or next((c for c in table.unused() if _said(c) == "pallets"), None)
    if pallets and sizes and all(map(_is_pallet, sizes)):
        rivals.insert(0, pallets)
    for boxes in rivals:
        pairs = table.figures(pieces, boxes)
        if all(own == other for own, other in pairs) or not all(count.is_integer() for _, count in pairs):
            continue
        is_complete = len(pairs) == len(table.figures(pieces)) and all(count for _, count in pairs)
        may_be_pack_size = bool(_PACK_SIZE.fullmatch(_said(boxes)))
        if not counts_boxes(boxes) and not any(own > other > may_be_pack_size for own, other in pairs):
            continue
        if (
            is_complete
            and counts_boxes(boxes)
            and not may_be_pack_size
            and (_PIECES.search(_said(pieces)) or all(own >= other for own, other in pairs))
        ):
            table.columns.pop("units_per_box", None)
            table.move(
                boxes,
                "quantity",
                f"{quoted(boxes.header)} counts the boxes, and {quoted(pieces.header)} what is in them.",
            )
            table.columns["pieces_inside"] = replace(pieces, field="pieces_inside", is_guess=False)
        else:
            message = (
                f"{quoted(pieces.header)} is taken as the number of boxes, but {quoted(boxes.header)} may "
                "be. Which is it?"
            )
            about = Finding(message, table.grid.source, flag=f'--column "{boxes.header}=quantity"')
            answers = [table.answer(column.header, column, "quantity") for column in (pieces, boxes)]
            answers += [
                table.answer(f"{boxes.header} is pieces per box", boxes, "units_per_box")
            ] * may_be_pack_size
            table.findings.doubt(about, "column", answers, serious=True)
        return


def _boxes_in_words(table: _Table) -> None:
    """Neither "12 pcs/ctn" nor the carton numbers "1-100" are read, but both show that pieces share a box."""
    pieces = table.open("quantity")
    if pieces is None or counts_boxes(pieces) or table.columns.keys() & {"pieces_inside", "units_per_box"}:
        return
    for column in (*table.unused(), *(each for each in table.columns.values() if each.is_guess)):
        is_numbering = _NUMBER_OF_A_BOX.fullmatch(_said(column).removesuffix("s"))
        for row in table.grid.rows[:200]:
            cell, count = row.cells[column.index], table.number(row, pieces) or 0
            size = _PIECES_PER_BOX.fullmatch(cell)
            span = is_numbering and re.fullmatch(r"(\d{1,5}) ?[-–~] ?(\d{1,5})", cell)
            if (size and count >= int(size[1]) > 1) or (span and count > int(span[2]) - int(span[1]) + 1 > 0):
                message = (
                    f"{quoted(pieces.header)} is taken as the number of boxes, but this says that pieces "
                    "share a box. If so, add a column of cartons."
                )
                about = Finding(message, table.grid.source, row.number, column.header, str(cell))
                table.findings.ask_to_confirm("each-a-box", about)
                return


def counts_boxes(column: Column) -> bool:
    """Going by its header, it does not count the pieces in them."""
    return bool(_CARTONS.fullmatch(_said(column)) or _PALLETS.search(_said(column)))


def _weight_of_orders(table: _Table) -> None:
    """A total that is the same on all the lines of each order, though they differ, is the order's."""
    weight, order = table.open("line_weight"), table.columns.get("order_id")
    if weight is None or order is None:
        return
    orders = defaultdict(list)
    for row in table.grid.rows[:_MOST_ROWS]:
        if row.cells[order.index] and row.cells[weight.index]:
            orders[row.cells[order.index]].append(row)
    count = table.columns.get("quantity")
    mixed = [
        rows for rows in orders.values() if len({(*table.sizes(r), table.number(r, count)) for r in rows}) > 1
    ]
    if mixed and all(len({row.cells[weight.index] for row in rows}) == 1 for rows in mixed):
        why = f"{quoted(weight.header)} is the same on all lines of an order"
        if len(mixed) > 2:
            table.move(weight, "order_weight", f"{why}, so it is read as the order's.")
        else:
            table.ask_whose(
                weight, f"{why}. It is read as each line's. Is it?", "line_weight", "order_weight"
            )


def _weight_of_pallets(table: _Table) -> None:
    weight, count = table.open("weight"), table.columns.get("quantity")
    if weight and count and _PALLETS.search(_said(count)) and not _OF_ONE.search(_said(weight)):
        kilos = table.factor(weight, Measure.WEIGHT)
        if any(n > 1 and kg * kilos > _HEAVIEST_PALLET for kg, n in table.figures(weight, count)):
            message = "Each weight is read as that of one pallet, which makes some very heavy. Is it?"
            table.ask_whose(weight, message, "weight", "line_weight")


def _is_pallet(sizes: list[float]) -> bool:
    base = sorted(sizes[:2], reverse=True)
    return any(all(abs(a - b) <= b / 20 for a, b in zip(base, each, strict=True)) for each in _FOOTPRINTS)


def _weight_by_line_total(table: _Table) -> None:
    """Where pieces share a box, a weight may be that of a piece. The line's total holds either way."""
    if table.open("weight") and table.columns.keys() & {"pieces_inside", "units_per_box"}:
        for column in table.unused():
            for meaning in meanings(column.header, Kind.ITEMS)[:1]:
                if meaning.field == "line_weight" and len(table.figures(column)) >= len(
                    table.figures(table.columns["weight"])
                ):
                    unit = meaning.unit or table.columns.pop("weight").unit
                    table.columns.pop("weight", None)
                    table.move(replace(column, unit=unit), "line_weight")
                    return


def _weight_by_unit_weight(table: _Table) -> None:
    """A weight that is the quantity times another weight is the line's."""
    weight, count = table.open("weight"), table.columns.get("pieces_inside") or table.columns.get("quantity")
    if weight is None or count is None:
        return
    for column in table.unused():
        if any(each.field == "weight" for each in meanings(column.header, Kind.ITEMS)):
            lines = table.figures(weight, count, column)
            if any(n > 1 and kg for kg, n, _ in lines) and all(_is_near(kg, n * one) for kg, n, one in lines):
                why = f"{quoted(weight.header)} is the quantity times {quoted(column.header)}"
                table.move(weight, "line_weight", f"{why}, so it is read as that of its whole line.")
                return


def _weight_by_total_row(table: _Table) -> None:
    weight, count = table.open("weight"), table.columns.get("quantity")
    if weight is None or count is None or _OF_ONE.search(_said(weight)):
        return
    sides = [table.columns[side].index for side in SIDES if side in table.columns]
    # A row that adds up lengths too was made without thought, and shows nothing.
    totals = [
        total
        for row in table.grid.rows
        if row.cells[weight.index]
        and not any(parse_amount(row.cells[side]) for side in sides)
        and (is_labelled_total(row) or (row is table.grid.rows[-1] and not row.cells[0]))
        and (total := table.number(row, weight))
    ]
    totals += [total for text in stated_weights(table.grid) if (total := table.number(_NO_ROW, weight, text))]
    lines = [
        (kg, table.number(row, count) or 1, table.sizes(row))
        for row in (table.grid.rows if totals else ())
        if not is_labelled_total(row)
        and (row.cells[0] or row is not table.grid.rows[-1] or table.sizes(row))
        and (kg := table.number(row, weight))
    ]
    by_line, by_box = sum(kg for kg, _, _ in lines), sum(kg * boxes for kg, boxes, _ in lines)
    if not any(_is_near(total, by_line) and not _is_near(total, by_box) for total in (*totals, sum(totals))):
        return
    message = "The weights add up to the total, so each is read as that of its whole line."
    kilos = table.factor(weight, Measure.WEIGHT)
    densities = [kg * kilos / math.prod(sizes) * 1e9 for kg, boxes, sizes in lines if sizes and boxes > 1]
    if densities and median(densities) < _USUAL_DENSITY:
        table.ask_whose(
            weight, f"{message} But they would suit one box too. Which are they?", "line_weight", "weight"
        )
        message = ""
    table.move(weight, "line_weight", message)


def _is_near(total: float, found: float) -> bool:
    return abs(total - found) <= total / 200


def _own_firm(table: _Table) -> None:
    """A "Company" that is the same for every customer is the seller."""
    name, owner = table.open("name"), table.columns.get("customer_id")
    if name and owner and _said(name) == "company":
        names, owners = (
            {row.cells[column.index] for row in table.grid.rows} - {""} for column in (name, owner)
        )
        if len(names) == 1 < len(owners) and not any(map(str.isdecimal, owners)):
            del table.columns["name"]


def _reference_for_id(table: _Table) -> None:
    """A "Customer Reference" that some orders lack is the customer's own order number, and no id."""
    owner, order = table.open("customer_id"), table.columns.get("order_id")
    if owner and order and re.search(r"\bref(erence)?$", _said(owner)):
        orders = {row.cells[order.index] for row in table.grid.rows if row.cells[owner.index]}
        if any(row.cells[order.index] not in orders for row in table.grid.rows if row.cells[order.index]):
            table.columns["customer_id"] = replace(order, field="customer_id")
