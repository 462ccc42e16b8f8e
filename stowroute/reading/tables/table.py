"""A grid whose purpose and columns are known."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from stowroute.reading.choices import Kind
from stowroute.reading.files.sheets import Row
from stowroute.reading.tables.columns import Column
from stowroute.reading.tables.grids import Grid


@dataclass(frozen=True)
class Table:
    grid: Grid
    kind: Kind
    columns: dict[str, Column]  # by field
    dropped: frozenset[str] = frozenset()  # the headers that the user wants ignored
    headings: frozenset[int] = frozenset()  # by their rows' numbers
    inside: Mapping[int, int] = field(default_factory=dict)  # rows of a shared carton, each with the first
    folded: Mapping[int, Row] = field(default_factory=dict)  # rows as they read once merged cells count once
    area_index: int | None = None  # the column of areas, which need not be among those that are read
    factor_columns: tuple[Column, ...] = ()  # of traffic; the header of each is an area or a period

    @cached_property
    def rows(self) -> list[Row]:
        """Without headings, and with one row for each shared carton."""
        if not (self.headings or self.folded):
            return self.grid.rows
        skipped = self.headings | self.inside.keys()
        return [self.folded.get(row.number, row) for row in self.grid.rows if row.number not in skipped]

    def why_layout(self, row: Row) -> str:
        """For a row that is not read on its own."""
        if row.number in self.inside:
            return f"Loaded in the carton of row {self.inside[row.number]}"
        return "A heading" if row.number in self.headings else "A total or a footer"

    @property
    def source(self) -> str:
        return self.grid.source

    @cached_property
    def indexes_read(self) -> set[int]:
        columns = (*self.columns.values(), *self.factor_columns)
        return {index for column in columns for index in (column.index, *column.twins)}

    @cached_property
    def ignored(self) -> list[str]:
        """The headers of columns that hold something and are not read."""
        return [
            header
            for index, header in enumerate(self.grid.headers)
            if index not in self.indexes_read and any(row.cells[index] for row in self.grid.rows)
        ]

    @property
    def carried(self) -> list[str]:
        """Those of them that ride along with the customers and the items; also hazard class and area."""
        has_extras = self.kind in (Kind.CUSTOMERS, Kind.ITEMS, Kind.ORDERS)
        # The plan keeps only what follows from a class, and papers and drivers need it as it was written.
        read = [self.columns[name].header for name in ("area", "hazard_class") if name in self.columns]
        return [header for header in (*self.ignored, *read) if has_extras and header not in self.dropped]

    @property
    def carried_as_written(self) -> list[str]:
        """Those of them that may be an order's, as a hazard class never is."""
        hazards = self.columns.get("hazard_class")
        return [header for header in self.carried if not hazards or header != hazards.header]
