"""Whether a figure is the sum of a column, by any reading of its rows."""

from __future__ import annotations

import math
from bisect import bisect
from collections.abc import Iterator, Sequence
from itertools import accumulate

from stowroute.reading.files.sheets import Row
from stowroute.reading.notation.numbers import parse_amount
from stowroute.reading.tables.columns import likelier_number
from stowroute.reading.tables.table import Table

_COUNTS = ("quantity", "pallets", "pieces_inside")
_AMOUNTS = (*_COUNTS, "weight", "line_weight", "volume", "line_volume", "loading_metres")
_EXACT = 0.005
_MOST_SECTIONS = 50  # that one subtotal may cover


def amount_indexes(table: Table) -> list[int]:
    return [table.columns[name].index for name in _AMOUNTS if name in table.columns]


class ColumnSums:
    """Of a table's rows, less those that are taken for totals."""

    def __init__(self, table: Table, rows: list[Row], totals: Sequence[Row]) -> None:
        skipped = {row.number for row in totals}
        self.table, self.rows = table, [row for row in rows if row.number not in skipped] if totals else rows
        self._breaks = sorted(skipped | table.headings)
        self._running: dict[tuple[int, str], list[list[float]]] = {}

    def amounts_in(self, row: Row) -> list[int]:
        return [index for index in amount_indexes(self.table) if parse_amount(row.cells[index])]

    def fit(self, row: Row, index: int, column: int | None = None, slack: float = _EXACT) -> bool:
        """It is the sum of all rows, of some sections above it, or of the section below."""
        at, nth = self._position(row.number), bisect(self._breaks, row.number)
        marks = [0, *map(self._position, self._breaks[max(0, nth - _MOST_SECTIONS) : nth + 1])]
        spans = {(0, len(self.rows)), (at, len(self.rows)), *((min(at, n), max(at, n)) for n in marks)}
        return any(
            math.isclose(claimed, running[end] - running[start], rel_tol=slack, abs_tol=rounding)
            for claimed, rounding, running in self._readings(row, index, index if column is None else column)
            for start, end in spans
            if start < end
        )

    def is_of_all(self, row: Row, index: int) -> bool:
        readings = self._readings(row, index, index)
        return any(math.isclose(claimed, running[-1], rel_tol=_EXACT) for claimed, _, running in readings)

    def is_average(self, row: Row, index: int) -> bool:
        return len({each.cells[index] for each in self.rows}) > 1 and any(
            math.isclose(claimed, running[-1] / len(self.rows), rel_tol=_EXACT / 5, abs_tol=rounding)
            for claimed, rounding, running in self._readings(row, index, index)
        )

    def _position(self, number: int) -> int:
        return bisect(self.rows, number, key=lambda row: row.number)

    def _readings(self, row: Row, index: int, column: int) -> Iterator[tuple[float, float, list[float]]]:
        """The figure, how far it may have been rounded, and the column's running sums."""
        amount = parse_amount(row.cells[index])
        for style, claimed in amount.readings.items() if amount else ():
            if (column, style) not in self._running:
                self._running[column, style] = self._running_sums(column, style)
            rounding = 0.499 * 10 ** min(0, int(claimed.as_tuple().exponent))
            for running in self._running[column, style]:
                yield float(claimed), rounding, running
                if amount and amount.unit == "t":  # below kilograms
                    yield 1000 * float(claimed), 1000 * rounding, running

    def _running_sums(self, index: int, style: str) -> list[list[float]]:
        """As written, times each count, and without the hidden rows."""
        table, cells = self.table, [row.cells[index] for row in self.rows]
        amounts = {cell: parse_amount(cell) for cell in set(cells)}
        values = {cell: float(a.readings.get(style, 0)) if a else 0 for cell, a in amounts.items()}
        series = [[values[cell] for cell in cells]]
        counts = [self._numbers(name) for name in _COUNTS if name in table.columns]
        if counts and "units_per_box" in table.columns:
            pairs = list(zip(counts[0], self._numbers("units_per_box"), strict=True))
            counts += [[n * size for n, size in pairs], [math.ceil(n / size) for n, size in pairs]]
        if all(table.columns[name].index != index for name in _COUNTS if name in table.columns):
            series += [[value * n for value, n in zip(series[0], own, strict=True)] for own in counts]
        if hidden := set(table.grid.hidden_rows):
            shown = [row.number not in hidden for row in self.rows]
            series += [[v if is_shown else 0 for v, is_shown in zip(s, shown, strict=True)] for s in series]
        return [list(accumulate(each, initial=0.0)) for each in series]

    def _numbers(self, name: str) -> list[float]:
        cells = [row.cells[self.table.columns[name].index] for row in self.rows]
        numbers = {cell: likelier_number(self.table.grid, cell) or 1 for cell in set(cells)}
        return [numbers[cell] for cell in cells]
