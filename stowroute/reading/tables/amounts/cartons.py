"""Packing lists give a carton a row for each article in it, and merge the cells that are the carton's."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

from stowroute.common.errors import Finding
from stowroute.reading.choices import Choices, Kind
from stowroute.reading.files.sheets import Row
from stowroute.reading.findings import Findings, Remedy, rows_named, some
from stowroute.reading.notation.numbers import Number, parse_amount
from stowroute.reading.notation.words import NO
from stowroute.reading.tables.amounts.ambiguous_headers import A_BOX, NUMBER_OF_A_BOX, PALLETS, counts_boxes
from stowroute.reading.tables.columns import likelier_number
from stowroute.reading.tables.fields import SIDES
from stowroute.reading.tables.headers import words_of
from stowroute.reading.tables.layout.totals import is_labelled_total
from stowroute.reading.tables.table import Table

_OF_A_BOX = re.compile(rf"\b({A_BOX}s?|gross|g w|gw|brutto\w*)\b")
_WEIGHTS = ("weight", "line_weight")
_TOTALS = ("line_weight", "line_volume", "loading_metres")
_APART = "merged-apart"


def with_cartons(table: Table, choices: Choices, findings: Findings) -> Table:
    """The rows of a carton become one, which names all its articles."""
    if table.kind not in (Kind.ITEMS, Kind.ORDERS) or _APART in choices.noted:
        return table
    sheet = _PackingList(table)
    cartons = list(sheet.cartons())
    if not cartons:
        return table
    inside = {row.number: rows[0].number for rows, _ in cartons for row in rows[1:]}
    if unsure := [row.number for rows, is_sure in cartons if not is_sure for row in rows]:
        message = (
            f"Going by the cells that they share, {rows_named(unsure)} list the contents of shared boxes."
        )
        about = Finding(f"{message} Is that right?", table.source, flag=f"--confirm {_APART}")
        findings.ask_to_confirm(
            "shared-boxes", about, Remedy("Each has its own", (("noted", _APART, "yes"),))
        )
    else:
        findings.assume(
            Finding(f"In one carton with the row above: {rows_named(list(inside))}.", table.source)
        )
    folded = {rows[0].number: sheet.folded(rows) for rows, _ in cartons}
    if sheet.counts_pieces:  # and so each of the other rows is one carton too
        count = table.columns["quantity"]
        columns = {name: column for name, column in table.columns.items() if name != "quantity"}
        table = replace(table, columns={**columns, "pieces_inside": replace(count, field="pieces_inside")})
    return replace(table, inside=inside, folded=folded)


def with_merged_totals(table: Table, choices: Choices, findings: Findings) -> Table:
    """A total that is merged over lines with boxes of their own counts once, and is shared by their boxes."""
    merged, count = {(row, index) for row, index in table.grid.merged}, table.columns.get("quantity")
    totals = [table.columns[name].index for name in _TOTALS if name in table.columns] if merged else []
    shared: dict[int, Row] = {}
    for index in totals:
        groups: list[list[Row]] = []
        for row in table.rows:
            if groups and (row.number, index) in merged and row.cells[index] == groups[-1][0].cells[index]:
                groups[-1].append(row)
            else:
                groups.append([row])
        for rows in (rows for rows in groups if len(rows) > 1):
            if (amount := parse_amount(cell := rows[0].cells[index])) is None:
                continue
            boxes = [(count and likelier_number(table.grid, row.cells[count.index])) or 1 for row in rows]
            for row, own in zip(rows, boxes, strict=True):
                share = (likelier_number(table.grid, cell) or 0) * own / sum(boxes)
                cells = shared.setdefault(row.number, Row(row.number, list(row.cells))).cells
                cells[index] = Number(f"{share:.6f} {amount.unit or ''}".strip())
    if not shared:
        return table
    message = f"A total that is merged over {rows_named(sorted(shared))} is shared among them."
    findings.assume(Finding(message, table.source))
    return replace(table, folded={**table.folded, **shared})


class _PackingList:
    def __init__(self, table: Table) -> None:
        self._table, grid = table, table.grid
        self._sizes, self._weights = (
            self._indexes(*SIDES, "dimensions"),
            self._indexes(*_WEIGHTS, "volume", "line_volume"),
        )
        self._count = self._indexes("quantity", "pallets")[:1]
        self._owner = self._indexes("customer_id", "order_id")
        self._merged = {(row, column) for row, column in grid.merged}
        self._titles = [" ".join(words_of(header)) for header in grid.headers]
        numbers = (n for n, title in enumerate(self._titles) if NUMBER_OF_A_BOX.fullmatch(title))
        self._number = [n for n in numbers if n not in self._count and not self._titles[n].endswith("s")][:1]
        self._counts_boxes = "quantity" not in table.columns or counts_boxes(table.columns["quantity"])
        self.counts_pieces = False  # known once the cartons are found

    def _indexes(self, *fields: str) -> list[int]:
        return [self._table.columns[name].index for name in fields if name in self._table.columns]

    def cartons(self) -> Iterator[tuple[list[Row], bool]]:
        """The rows of each that has several, and whether that is beyond doubt."""
        is_numbered = bool(self._number) and self._table.kind is Kind.ITEMS
        if not (self._merged or (self._sizes and (is_numbered or "pieces_inside" in self._table.columns))):
            return
        rows: list[Row] = []
        is_sure = True
        for row in self._table.rows:
            if rows and (sure := self._continues(rows[0], row)) is not None:
                rows.append(row)
                is_sure &= sure
                continue
            if len(rows) > 1:
                yield rows, is_sure
            rows, is_sure = [row], True
        if len(rows) > 1:
            yield rows, is_sure

    def _continues(self, first: Row, row: Row) -> bool | None:
        """None if the row has boxes of its own. Otherwise, whether it surely has none."""
        if any(row.cells[n] not in ("", first.cells[n]) for n in (*self._owner, *self._sizes)):
            return None
        is_sure = self._by_merged_cells(first, row)
        is_sure = self._by_plain_cells(first, row) if is_sure is None else is_sure
        if is_sure is None or is_labelled_total(row):
            return None
        if not self._counts_boxes and not self._share(first, row, self._count):
            self.counts_pieces = True
        return is_sure

    def _share(self, first: Row, row: Row, indexes: list[int]) -> bool:
        """A merged cell that has since been edited is its row's own."""
        return bool(indexes) and all(
            (row.number, n) in self._merged and row.cells[n] == first.cells[n] for n in indexes
        )

    def _by_merged_cells(self, first: Row, row: Row) -> bool | None:
        count, sizes, weights, number = (
            self._share(first, row, each) for each in (self._count, self._sizes, self._weights, self._number)
        )
        if count:
            return True if self._counts_boxes or sizes or weights else None
        if (self._counts_boxes and self._count) or any(row.cells[n] != first.cells[n] for n in self._number):
            return None
        if (number and sizes) or (weights and (sizes or (number and not self._sizes))):
            is_named = any(_OF_A_BOX.search(self._titles[n]) for n in (*self._sizes, *self._weights))
            return bool(self._number) or is_named or not self._count
        return None

    def _by_plain_cells(self, first: Row, row: Row) -> bool | None:
        """Saved as text, a merged cell is written once, or on each of its rows."""
        figures = [*self._sizes, *self._weights, *(self._count if self._counts_boxes else ())]
        number = [n for n in self._number if first.cells[n] and not PALLETS.search(self._titles[n])]
        has_both_counts = "pieces_inside" in self._table.columns
        if not (self._sizes and all(first.cells[n] for n in self._sizes)):
            return None
        is_blank = not any(row.cells[n] for n in figures) and all(
            row.cells[n] in ("", first.cells[n]) for n in number
        )
        is_repeated = all(row.cells[n] == first.cells[n] for n in (*number, *figures)) and all(
            row.cells[n] == "1" for n in self._count if self._counts_boxes
        )
        if (is_blank and (number or has_both_counts)) or (is_repeated and number and self._weights):
            return bool(number) and has_both_counts
        return None

    def folded(self, rows: list[Row]) -> Row:
        cells, grid = list(rows[0].cells), self._table.grid
        for index in self._indexes("item_id", "description"):
            cells[index] = some(dict.fromkeys(row.cells[index] for row in rows if row.cells[index]))
        pieces = self._indexes("pieces_inside", *(["quantity"] if self.counts_pieces else []))
        for index in (*pieces, *self._weights):
            own = [
                row.cells[index]
                for row in rows
                if (row.number, index) not in self._merged and row.cells[index]
            ]
            amounts = [amount for cell in own if (amount := parse_amount(cell))]
            is_repeated = index in self._weights and len(set(own)) == 1 and not self._is_of_contents(rows)
            if len(amounts) == len(own) > 1 and not is_repeated:
                total = sum(likelier_number(grid, cell) or 0 for cell in own)
                cells[index] = Number(f"{round(total, 6)} {amounts[0].unit or ''}".strip())
        for index in self._indexes("fragile", "handling", "notes"):
            cells[index] = next(
                (row.cells[index] for row in rows if row.cells[index].casefold() not in {"", *NO}),
                cells[index],
            )
        return Row(rows[0].number, cells)

    def _is_of_contents(self, rows: list[Row]) -> bool:
        """Where other cells are merged, one that is not belongs to its own row."""
        return any((rows[1].number, index) in self._merged for index in range(len(rows[1].cells)))
