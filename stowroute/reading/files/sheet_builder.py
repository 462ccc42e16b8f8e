"""Collect a workbook's cells into sheets, and stop before they fill the memory.

A few kilobytes can place one cell in the far corner of a sheet, or repeat a long text a million times.
"""

from __future__ import annotations

from bisect import bisect_right
from collections import defaultdict

from stowroute.common.errors import InputError
from stowroute.reading.files.sheets import Row, Sheet, clean
from stowroute.reading.limits import MAX_BYTES, MAX_CELLS, MAX_ROWS, TOO_LARGE, TOO_MANY_CELLS


class SheetBuilder:
    """Rows and columns count from 1."""

    def __init__(self, file: str) -> None:
        self.sheets: list[Sheet] = []
        self._file = file
        self._earlier_cells = self._letters = 0
        self._start_sheet()

    def _start_sheet(self) -> None:
        self.hidden_rows: set[int] = set()
        self._rows: defaultdict[int, dict[int, str]] = defaultdict(dict)
        self._merged: list[tuple[int, int, int]] = []
        self._height = self._width = 0

    def reach(self, row: int, column: int) -> None:
        self._height, self._width = max(self._height, row), max(self._width, column)
        if self._earlier_cells + self._height * self._width > MAX_CELLS:
            raise InputError(TOO_MANY_CELLS)

    def count(self, letters: int) -> None:
        self._letters += letters
        if self._letters > MAX_BYTES:
            raise InputError(TOO_LARGE)

    def put(self, row: int, column: int, text: str) -> None:
        if text:
            if row > self._height or column > self._width:
                self.reach(row, column)
            self.count(len(text))
            self._rows[row][column] = text

    def merge_down(self, top: int, bottom: int, column: int) -> None:
        if bottom > top:
            self._merged.append((top, bottom, column))

    def finish_sheet(self, name: str, hidden: bool) -> None:
        numbers, budget = sorted(self._rows), MAX_CELLS
        if len(numbers) > MAX_ROWS:
            raise InputError(TOO_MANY_CELLS)
        merged = []
        for top, bottom, column in self._merged:
            below = numbers[bisect_right(numbers, top) : bisect_right(numbers, bottom)]
            if (budget := budget - len(below)) < 0:
                raise InputError(TOO_MANY_CELLS)
            for row in below:
                self.put(row, column, self._rows.get(top, {}).get(column, ""))
                merged.append((row, column - 1))
        columns = range(1, self._width + 1)
        rows = [Row(n, [cells.get(c, "") for c in columns]) for n in numbers for cells in [self._rows.pop(n)]]
        concealed = frozenset(self.hidden_rows.intersection(numbers))
        self.sheets.append(
            Sheet(self._file, rows, clean(name), hidden=hidden, hidden_rows=concealed, merged=tuple(merged))
        )
        self._earlier_cells += self._height * self._width
        self._start_sheet()
