"""A draft: uploaded files or a demo, with the answers and edits that make orders of them."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from solver import LoadUnit
from stowroute.reading.choices import Choices
from stowroute.reading.contents.goods.products import Product
from stowroute.reading.files.sheets import UNCALCULATED, Row, Uncalculated
from stowroute.reading.notation.numbers import Number
from stowroute.reading.setup import Layout
from stowroute.reading.tables.grids import Grid
from stowroute.store.firm import Trucks
from stowroute.traffic.areas import Traffic

# The beginnings of their documents' names.
ORDERS, LOADING = "draft/", "loading/"


@dataclass(frozen=True)
class File:
    digest: str
    number: int = 0  # from `Documents.next_number`, when it was uploaded


@dataclass(frozen=True)
class EditedTable:
    """A grid with each row as a field of its own, so that edits to different rows merge."""

    layout: str  # JSON of all but its rows
    rows: Mapping[str, str]  # JSON of the cells, by row number
    unedited: str = ""  # the `digest` that it had before its first edit

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(json.dumps([self.layout, sorted(self.rows.items())]).encode()).hexdigest()

    @property
    def is_edited(self) -> bool:
        return self.digest != self.unedited

    @classmethod
    def of(cls, grid: Grid) -> EditedTable:
        layout = {name: value for name, value in vars(grid).items() if name != "rows"}
        return cls(json.dumps(layout), {str(row.number): _as_json(row) for row in grid.rows})

    @cached_property
    def grid(self) -> Grid:
        layout: dict[str, Any] = json.loads(self.layout)
        layout |= {name: tuple(layout[name]) for name in ("headers", "hidden_rows")}
        rows = (_row(int(number), cells, len(layout["headers"])) for number, cells in self.rows.items())
        return Grid(**layout, rows=sorted(rows))


@dataclass(frozen=True, kw_only=True)
class Draft:
    demo: str = ""  # its key; empty for the planner's own files
    created: str = ""  # in the server's time, as in 2026-12-21T07:30
    begun: int = 0  # from `Documents.next_number`. An export that is corrected on the same day keeps it
    files: Mapping[str, File] = field(default_factory=dict)  # by name
    choices: Choices = field(default_factory=Choices)
    edits: Mapping[str, EditedTable] = field(default_factory=dict)  # by source
    has_history: bool = True  # False: it was edited in a release that kept none
    # A demo and a loading job never write to the firm, so they keep these themselves.
    trucks: Trucks | None = None
    layouts: tuple[Layout, ...] = ()
    products: Mapping[str, Product] = field(default_factory=dict)
    load_units: tuple[LoadUnit, ...] = ()
    traffic: Traffic = field(default_factory=Traffic)


def _as_json(row: Row) -> str:
    """A cell that is a number for certain stands in brackets."""
    cells = (None if isinstance(c, Uncalculated) else [c] if isinstance(c, Number) else c for c in row.cells)
    return json.dumps(list(cells))


def _row(number: int, text: str, width: int) -> Row:
    """One tab may have added a row while another added a column."""
    cells = [
        UNCALCULATED if c is None else Number(*c) if isinstance(c, list) else c for c in json.loads(text)
    ]
    return Row(number, [*cells, *[""] * width][:width])
