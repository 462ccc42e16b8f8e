"""A grid whose purpose and columns are known."""

from __future__ import annotations

from dataclasses import dataclass

from stowroute.reading.choices import Kind
from stowroute.reading.tables.columns import Column
from stowroute.reading.tables.grids import Grid


@dataclass(frozen=True)
class Table:
    grid: Grid
    kind: Kind
    columns: dict[str, Column]  # by field

    @property
    def source(self) -> str:
        return self.grid.source

    @property
    def ignored(self) -> list[str]:
        """The headers of columns that hold something and are not read."""
        used = {column.index for column in self.columns.values()}
        return [
            header
            for index, header in enumerate(self.grid.headers)
            if index not in used and any(row.cells[index] for row in self.grid.rows)
        ]
