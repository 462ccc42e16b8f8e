"""Where a header could mean two things, the table's other figures often tell."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

from stowroute.common.errors import Finding, quoted
from stowroute.reading.choices import CARRY, Choices, Kind
from stowroute.reading.files.sheets import Row
from stowroute.reading.findings import Answer, Findings
from stowroute.reading.notation.measures import DEFAULT_UNITS, FACTORS, Measure
from stowroute.reading.notation.numbers import split_dimensions
from stowroute.reading.tables.columns import Column, chosen_meaning, column_key, likelier_number, meaning_text
from stowroute.reading.tables.fields import SIDES
from stowroute.reading.tables.headers import words_of
from stowroute.reading.tables.layout.totals import is_labelled_total
from stowroute.reading.tables.table import Table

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
A_BOX = r"(carton|ctn|box|case|crate|package|pkg|pallet|plt|karton|packstuck|colis|colli|c)"
NUMBER_OF_A_BOX = re.compile(rf"{A_BOX}s?( (nos?|nr|numbers?|num|id|marks?|range))?|sscc")
NUMBER_RANGE = re.compile(r"(?i)([a-z#]{0,4} ?)(\d{1,5})(?: ?(?:[-–—~]|to|bis) ?\1?(\d{1,5}))?")
_A_SINGLE_BOX = re.compile(r"(carton|ctn|box|case)( (no|number|num))?")
FIRST_BOX = re.compile(rf"{A_BOX}s? (no |nr )?(from|von|start)|(from|first|start) {A_BOX}( no)?")
PALLETS = re.compile(r"\b(pallets?|plts?|paletten)\b")
_PIECES = re.compile(r"\b(pcs|pieces?|units|each|stuck|stk)\b")
_FOOTPRINTS = ((1200, 800), (1200, 1000), (1219, 1016), (800, 600), (1100, 1100), (1165, 1165))  # of pallets
_MOST_ROWS = 5000


def with_headers_resolved(table: Table, choices: Choices, findings: Findings) -> Table:
    evidence = TableFigures(table, choices, findings)
    if table.kind in (Kind.ITEMS, Kind.ORDERS):
        _pallets_without_sizes(evidence)
        _boxes_beside_pieces(evidence)
        _boxes_in_words(evidence)
    if table.kind in (Kind.CUSTOMERS, Kind.ORDERS):
        _own_firm(evidence)
        _reference_for_id(evidence)
    return replace(table, columns=evidence.columns)


class TableFigures:
    """A table's figures, and its columns while they may still change."""

    def __init__(self, table: Table, choices: Choices, findings: Findings) -> None:
        self.grid, self.rows, self.columns = table.grid, table.rows, dict(table.columns)
        self.choices, self.findings = choices, findings
        self._size_factors: dict[str | None, float] = {}  # by a column's unit

    def open(self, field: str) -> Column | None:
        """Its column, unless the user has said what that is."""
        column = self.columns.get(field)
        return None if column is None or chosen_meaning(self.grid, column.header, self.choices) else column

    def unused(self, *meanings: str) -> Iterator[Column]:
        """Those of which the user has said nothing, or one of these."""
        used = {column.index for column in self.columns.values()}
        for index, header in enumerate(self.grid.headers):
            if index not in used and chosen_meaning(self.grid, header, self.choices) in (None, *meanings):
                yield Column(index, header, "", None)

    def number(self, row: Row | None, column: Column | None, cell: str = "") -> float | None:
        return (
            likelier_number(self.grid, cell or (row.cells[column.index] if row else "")) if column else None
        )

    def figures(self, *columns: Column) -> list[list[float]]:
        """Of the rows in which all of them hold a number."""
        rows = (row for row in self.rows[:_MOST_ROWS] if not is_labelled_total(row))
        found = ([self.number(row, column) for column in columns] for row in rows)
        return [[each for each in figures if each is not None] for figures in found if None not in figures]

    def factor(self, column: Column, measure: Measure) -> float:
        chosen = {Measure.SIZE: self.choices.size_unit, Measure.WEIGHT: self.choices.weight_unit}.get(measure)
        return float(FACTORS[measure].get(column.unit or chosen or DEFAULT_UNITS[measure], 1))

    def sizes(self, row: Row) -> list[float]:
        """In millimetres; empty unless it has all three."""
        if whole := self.columns.get("dimensions"):
            parts = [(whole, side) for side in split_dimensions(row.cells[whole.index], whole.header) if side]
        else:
            parts = [(self.columns[side], "") for side in SIDES if side in self.columns]
        sizes = [(self.number(row, c, cell) or 0) * self._size_factor(c) for c, cell in parts]
        return sizes if len(sizes) == 3 and all(sizes) else []

    def _size_factor(self, column: Column) -> float:
        if column.unit not in self._size_factors:
            self._size_factors[column.unit] = self.factor(column, Measure.SIZE)
        return self._size_factors[column.unit]

    def move(self, column: Column, field: str, why: str = "") -> None:
        self.columns = {name: other for name, other in self.columns.items() if other.index != column.index}
        self.columns[field] = replace(column, field=field, is_guess=False)
        if why:
            self.findings.assume(Finding(why, self.grid.source, flag="--column"))

    def answer(self, label: str, column: Column, field: str) -> Answer:
        meaning = meaning_text(field, column.unit) if column.unit else field
        return Answer(label, column_key(self.grid, column.header), meaning)


def header_words(column: Column) -> str:
    return " ".join(words_of(column.header))


def _pallets_without_sizes(table: TableFigures) -> None:
    """Beside sizes, "Pallets" is only the quantity."""
    if (column := table.open("quantity")) and PALLETS.search(header_words(column)):
        rows = (row for row in table.rows if row.cells[column.index] and not is_labelled_total(row))
        if not all(map(table.sizes, rows)):
            table.move(column, "pallets")


def _boxes_beside_pieces(table: TableFigures) -> None:
    if (pieces := table.open("quantity")) is None:
        return
    rivals = [
        column
        for column in table.unused()
        if any(pattern.fullmatch(header_words(column)) for pattern in (_CARTONS, _PACKAGES, _PACK_SIZE))
        and not counts_boxes(pieces)
        and not _A_SINGLE_BOX.fullmatch(header_words(column))
    ]
    sizes = [sizes for row in table.rows[:_MOST_ROWS] if (sizes := table.sizes(row))]
    pallets = table.open("pallets") or next((c for c in table.unused() if header_words(c) == "pallets"), None)
    if pallets and sizes and all(map(_is_pallet, sizes)):
        rivals.insert(0, pallets)
    for boxes in rivals:
        pairs = table.figures(pieces, boxes)
        if all(own == other for own, other in pairs) or not all(count.is_integer() for _, count in pairs):
            continue
        # A row with no size has no count either if it only lists more of the carton above.
        uncounted = [
            row for row in table.rows[:_MOST_ROWS] if row.cells[pieces.index] and not row.cells[boxes.index]
        ]
        is_complete = all(count for _, count in pairs) and not any(
            not is_labelled_total(row) and (not sizes or table.sizes(row)) for row in uncounted
        )
        may_be_pack_size = bool(_PACK_SIZE.fullmatch(header_words(boxes)))
        if not counts_boxes(boxes) and not any(own > other > may_be_pack_size for own, other in pairs):
            continue
        if (
            is_complete
            and counts_boxes(boxes)
            and not may_be_pack_size
            and (_PIECES.search(header_words(pieces)) or all(own >= other for own, other in pairs))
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
            if may_be_pack_size:
                answers.append(table.answer(f"{boxes.header} is pieces per box", boxes, "units_per_box"))
            table.findings.doubt(about, "column", answers, serious=True)
        return


def _boxes_in_words(table: TableFigures) -> None:
    """Neither "12 pcs/ctn" nor the carton numbers "1-100" are read, but both show that pieces share a box."""
    pieces = table.open("quantity")
    if pieces is None or counts_boxes(pieces) or table.columns.keys() & {"pieces_inside", "units_per_box"}:
        return
    for column in (*table.unused(CARRY), *(each for each in table.columns.values() if each.is_guess)):
        is_numbering = NUMBER_OF_A_BOX.fullmatch(header_words(column)) and not PALLETS.search(
            header_words(column)
        )
        for row in table.rows[:200]:
            cell, count = row.cells[column.index], table.number(row, pieces) or 0
            size = _PIECES_PER_BOX.fullmatch(cell)
            span = NUMBER_RANGE.fullmatch(cell) if is_numbering else None
            boxes = int(span[3]) - int(span[2]) + 1 if span and span[3] else 0
            if (size and count >= int(size[1]) > 1) or count > boxes > 0:
                message = (
                    f"{quoted(pieces.header)} is taken as the number of boxes, but this says that pieces "
                    "share a box. If so, add a column of cartons."
                )
                about = Finding(message, table.grid.source, row.number, column.header, str(cell))
                table.findings.ask_to_confirm("each-a-box", about)
                return


def counts_boxes(column: Column) -> bool:
    """Going by its header, it does not count the pieces in them."""
    title = header_words(column)
    is_numbering = numbers_boxes(title) or FIRST_BOX.fullmatch(title)
    return bool(_CARTONS.fullmatch(title) or PALLETS.search(title) or is_numbering)


def numbers_boxes(title: str) -> bool:
    """A "Crate" or a "Crate No" does, whereas "Crates" counts them."""
    return bool(NUMBER_OF_A_BOX.fullmatch(title)) and not re.fullmatch(rf"{A_BOX}s", title)


def _is_pallet(sizes: list[float]) -> bool:
    base = sorted(sizes[:2], reverse=True)
    return any(all(abs(a - b) <= b / 20 for a, b in zip(base, each, strict=True)) for each in _FOOTPRINTS)


def _own_firm(table: TableFigures) -> None:
    """A "Company" that is the same for every customer is the seller."""
    name, owner = table.open("name"), table.columns.get("customer_id")
    if name and owner and header_words(name) == "company":
        names, owners = ({row.cells[column.index] for row in table.rows} - {""} for column in (name, owner))
        if len(names) == 1 < len(owners) and not any(map(str.isdecimal, owners)):
            del table.columns["name"]


def _reference_for_id(table: TableFigures) -> None:
    """A "Customer Reference" that some orders lack is the customer's own order number, and no id."""
    owner, order = table.open("customer_id"), table.columns.get("order_id")
    if owner and order and re.search(r"\bref(erence)?$", header_words(owner)):
        orders = {row.cells[order.index] for row in table.rows if row.cells[owner.index]}
        if any(row.cells[order.index] not in orders for row in table.rows if row.cells[order.index]):
            table.columns["customer_id"] = replace(order, field="customer_id")
